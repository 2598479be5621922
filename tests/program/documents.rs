//! Runs the manual's code, the examples and the studies of accuracy.

use regex::Regex;

use crate::{files_in, project_path, sezon, sezon_in};

/// A page's `sezon` blocks run as one script. Each line of its `text` blocks must be in the output.
#[test]
fn the_manual_runs_and_shows_real_output() {
    let block = Regex::new(r"(?s)```(sezon|text)\n(.*?)```").unwrap();
    for page in
        files_in("docs", "md").into_iter().chain(["README.md", "CONTRIBUTING.md"].map(project_path))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = |kind: &str| {
            block
                .captures_iter(&text)
                .filter(|found| found[1] == *kind)
                .map(|found| found[2].to_string())
                .collect::<String>()
        };
        let output_folder = tempfile::tempdir().unwrap();
        let run = sezon_in(
            &project_path(""),
            &["--out", output_folder.path().to_str().unwrap(), "-"],
            &blocks("sezon"),
        );
        assert_eq!(run.status, 0, "{}: {}", page.display(), run.errors);
        for line in blocks("text").lines().filter(|line| line.trim() != "…") {
            assert!(
                run.output.contains(line),
                "{} shows `{line}`, but the output is\n{}",
                page.display(),
                run.output
            );
        }
    }
}

/// Runs each script of `folder` there. A study repeats a method thousands of times; here a few will do.
fn assert_scripts_run(folder: &str) {
    let samples = Regex::new(r"(?m)^let samples = \d+;").unwrap();
    let draws = Regex::new(r"(reps|let many =) \d{4,}").unwrap();
    for path in files_in(folder, "szn") {
        let script = std::fs::read_to_string(&path).unwrap();
        let brief = match samples.is_match(&script) {
            true => {
                draws.replace_all(&samples.replace(&script, "let samples = 4;"), "$1 999").into()
            }
            false => script,
        };
        let output_folder = tempfile::tempdir().unwrap();
        let run = sezon_in(
            &project_path(folder),
            &["--out", output_folder.path().to_str().unwrap(), "-"],
            &brief,
        );
        assert!(run.status == 0 && !run.output.is_empty(), "{}: {}", path.display(), run.errors);
        assert!(
            run.output.lines().all(|line| line.chars().count() <= 100 || line.starts_with("wrote")),
            "{}",
            run.output
        );
    }
}

#[test]
fn the_examples_run() {
    assert_scripts_run("examples");
}

#[test]
fn the_studies_of_accuracy_run() {
    assert_scripts_run("benches/accuracy");
}

#[test]
fn the_studies_of_accuracy_are_formatted_and_in_the_manual() {
    let page = std::fs::read_to_string(project_path("docs/accuracy.md")).unwrap();
    for study in files_in("benches/accuracy", "szn") {
        sezon(&["fmt", "--check", study.to_str().unwrap()], "").succeeds();
        let name = study.file_name().unwrap().to_str().unwrap();
        assert!(page.contains(&format!("```measured benches/accuracy/{name}\n")), "{name}");
    }
}

#[test]
fn the_readme_shows_its_example_file() {
    let readme = std::fs::read_to_string(project_path("README.md")).unwrap();
    let script = std::fs::read_to_string(project_path("examples/production.szn")).unwrap();
    assert!(readme.contains(&script));
    assert!(sezon(&["-"], &script).succeeds().output.ends_with("wrote y_by_season.svg\n"));
}

#[test]
fn the_manual_names_only_pages_and_commands_that_exist() {
    let link = Regex::new(r"\]\(([^)#]+)").unwrap();
    let command = Regex::new(r"`((?:test )?[a-z_]+)`").unwrap();
    for page in
        files_in("docs", "md").into_iter().chain(["README.md", "CONTRIBUTING.md"].map(project_path))
    {
        for found in link.captures_iter(&std::fs::read_to_string(&page).unwrap()) {
            assert!(page.with_file_name(&found[1]).exists(), "{}: {}", page.display(), &found[1]);
        }
    }
    let guide = std::fs::read_to_string(project_path("docs/methods.md")).unwrap();
    for column in guide.lines().filter_map(|row| row.split('|').nth(2)) {
        command
            .captures_iter(column)
            .for_each(|found| _ = sezon(&["help", &found[1]], "").succeeds());
    }
}
