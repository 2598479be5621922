fn main() -> std::process::ExitCode {
    sezon::run_program()
}
