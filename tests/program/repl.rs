use std::fs;

use crate::{sezon, sezon_in};

#[test]
fn an_error_leaves_earlier_bindings_intact() {
    let run = sezon(&[], "let x = 1\nx = 2; let z = 3; log(0)\nx +* 2\nx\nz\n")
        .fails(1, "unknown name `z`");
    assert_eq!(run.output, "1\n");
}

#[test]
fn unfinished_input_continues_on_the_next_line() {
    let input = "## Doubles.\nfn twice(x: Int) -> Int {\n\n  2 * x\n}\ntwice(\n4) +\n1\n:help \
         twice\n:type [twice(1) / 2]\n:vars\n";
    let output = sezon(&[], input).succeeds().output;
    assert!(
        output.starts_with("9\n")
            && ["Doubles.", "List<Number>", "function"].iter().all(|word| output.contains(word)),
        "{output}"
    );
}

#[test]
fn a_saved_session_runs_from_its_own_folder_with_the_same_output() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("saved")).unwrap();
    fs::write(folder.path().join("data.csv"), "date,retail sales\n1990Q1,7\n1990Q2,9\n").unwrap();
    fs::write(folder.path().join("part.szn"), "let again = load(\"data.csv\")").unwrap();
    let input = "mean(retail_sales) + k # a comment\nlet r = random_normal(1); log(0)\n:load \
         part.szn\nlen(names(again))\nrandom_normal(2)\n:save saved/session\n:save part.szn\n";
    let session = sezon_in(folder.path(), &["--data", "data.csv", "--let", "k=2"], input)
        .fails(1, "exists already");
    let replay = sezon_in(&folder.path().join("saved"), &["session.szn"], "").succeeds();
    assert_eq!(replay.output + "wrote saved/session.szn\n", session.output);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_statement_and_keeps_the_session() {
    use std::io::{BufRead, BufReader, Read, Write};
    use std::process::{Command, Stdio};

    let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let endless = "let x = 1\nx = 2; print 0; replicate 100000 { for i in 1..10000000 { } 1 }\nx\n";
    child.stdin.take().unwrap().write_all(endless.as_bytes()).unwrap();
    let mut reader = BufReader::new(child.stdout.take().unwrap());
    let mut output = String::new();
    reader.read_line(&mut output).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    reader.read_to_string(&mut output).unwrap();
    assert_eq!((output.as_str(), child.wait().unwrap().code()), ("0\n1\n", Some(130)));
}
