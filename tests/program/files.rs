//! Reading and writing only where and what a script may.

use std::fs;

use crate::sezon_in;

#[test]
fn paths_are_relative_to_the_script_that_names_them() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("a/b")).unwrap();
    fs::write(folder.path().join("a/b/data.csv"), "date,y\n1990Q1,7\n").unwrap();
    fs::write(folder.path().join("a/b/part.szn"), "let d = load \"data.csv\"; print 1;").unwrap();
    fs::write(
        folder.path().join("a/main.szn"),
        "import \"b/part.szn\"; import \"b/part.szn\"; d.y[1990Q1]",
    )
    .unwrap();
    assert_eq!(sezon_in(folder.path(), &["a/main.szn"], "").succeeds().output, "1\n7\n");
}

#[test]
fn plots_are_well_formed_whatever_the_data_and_titles() {
    let folder = tempfile::tempdir().unwrap();
    let script = "let gapped = series([1, 2, missing, 4, 5], start: 2000Q1);
        plot gapped title \"<script>&\u{1}\"; plot gapped;
        plot gapped * 0 to \"sub/flat.svg\"; plot gapped * 1e307 to \"huge.svg\"; plot gapped * 1e-300 + 1 to \"tiny.svg\";
        plot gapped[..2000Q1] to \"one.svg\"";
    sezon_in(folder.path(), &["--out", "plots", "-e", script], "").succeeds();
    let read = |name: &str| fs::read_to_string(folder.path().join("plots").join(name)).unwrap();
    for name in ["gapped.svg", "gapped_2.svg", "sub/flat.svg", "huge.svg", "tiny.svg", "one.svg"] {
        let svg = read(name);
        assert!(
            roxmltree::Document::parse(&svg)
                .unwrap()
                .descendants()
                .all(|node| !node.has_tag_name("script"))
        );
        assert!(!svg.contains("NaN") && svg.contains("2000Q1"), "{name}");
    }
    assert_eq!(
        read("gapped.svg").matches("stroke=\"#0072B2\"").count(),
        2,
        "a gap breaks the line"
    );
}

#[cfg(unix)]
#[test]
fn links_cannot_take_a_write_outside_and_inputs_are_not_overwritten() {
    let outside = tempfile::tempdir().unwrap();
    let folder = tempfile::tempdir().unwrap();
    fs::write(outside.path().join("kept.svg"), "kept").unwrap();
    std::os::unix::fs::symlink(outside.path(), folder.path().join("away")).unwrap();
    std::os::unix::fs::symlink(outside.path().join("kept.svg"), folder.path().join("link.svg"))
        .unwrap();
    fs::write(folder.path().join("data.svg"), "date,y\n1990Q1,1\n1990Q2,2\n").unwrap();
    let plot = |name: &str| {
        sezon_in(folder.path(), &["-e", &format!("plot load(\"data.svg\") to \"{name}\"")], "")
    };
    for name in ["away/new.svg", "away/deeper/new.svg", "link.svg", "a/../../new.svg"] {
        plot(name).fails(1, "outside the output folder");
    }
    plot("./data.svg").fails(1, "will not be overwritten");
    assert_eq!(outside.path().read_dir().unwrap().count(), 1);
    assert_eq!(fs::read_to_string(outside.path().join("kept.svg")).unwrap(), "kept");
}

#[cfg(unix)]
#[test]
fn no_way_of_writing_leaves_the_output_folder() {
    let root = tempfile::tempdir().unwrap();
    let inside = root.path().join("inside");
    let outside = root.path().join("outside");
    [&inside, &outside].into_iter().for_each(|folder| fs::create_dir(folder).unwrap());
    fs::write(outside.join("kept"), "kept").unwrap();
    fs::write(inside.join("notes.txt"), "kept").unwrap();
    let link =
        |target: &str, name: &str| std::os::unix::fs::symlink(target, inside.join(name)).unwrap();
    link("../outside", "away");
    let run =
        |arguments: &[&str]| sezon_in(root.path(), &[&["--out", "inside"], arguments].concat(), "");
    for kind in ["csv", "json", "md", "tex", "html", "svg"] {
        link("../outside/kept", &format!("link.{kind}"));
        link(&format!("../outside/new.{kind}"), &format!("dangling.{kind}"));
        link("notes.txt", &format!("disguised.{kind}"));
        fs::hard_link(outside.join("kept"), inside.join(format!("hard.{kind}"))).unwrap();
        let verb = if kind == "svg" { "plot" } else { "save" };
        let write =
            |stem: &str| run(&["-e", &format!("{verb} dataset(\"airline\") to \"{stem}.{kind}\"")]);
        let absolute = outside.join("new").display().to_string();
        for stem in
            ["../outside/new", "sub/../../outside/new", &absolute, "away/new", "link", "dangling"]
        {
            write(stem).fails(1, "outside the output folder");
        }
        write("disguised").fails(1, "another kind");
        write("hard").succeeds();
    }
    fs::write(root.path().join("link.szn"), "1").unwrap();
    run(&["report", "link.szn"]).fails(1, "outside the output folder");
    run(&["-e", "plot rename(dataset(\"airline\").passengers, \"../outside/new\")"]).succeeds();
    run(&["-e", "save 1 to \"run.sh\""]).fails(1, "must end in");
    assert_eq!(outside.read_dir().unwrap().count(), 1);
    for file in [outside.join("kept"), inside.join("notes.txt")] {
        assert_eq!(fs::read_to_string(file).unwrap(), "kept");
    }
}

/// The system kills a process whose file grows past this limit, in the middle of the write.
#[cfg(unix)]
#[test]
fn an_interrupted_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("result.csv"), "old").unwrap();
    let script = ["-e", "save dataset(\"us_macro\") to \"result.csv\""];
    assert_ne!(crate::sezon_under("ulimit -c 0; ulimit -f 2", folder.path(), &script).status, 0);
    assert_eq!(fs::read_to_string(folder.path().join("result.csv")).unwrap(), "old");
    sezon_in(folder.path(), &script, "").succeeds();
    assert!(folder.path().join("result.csv").metadata().unwrap().len() > 2048);
}

#[test]
fn names_stay_text_in_every_kind_of_plot_and_report() {
    let folder = tempfile::tempdir().unwrap();
    let name = "=<script>\u{1b}[2J\u{202e}&\\\\input";
    let script = format!(
        "let d = dataset(\"us_macro\");
        let m = panel_common rename(d.gnp, \"{name}\"), d.cns, d.gov order 1 restrict false;
        let same = test common_pattern m pvalue asymptotic;
        m; same; cluster m; save m to \"m.csv\"; save m to \"m.html\"; save m to \"m.tex\";
        plot m, same, cluster(m), scatter_intercepts(m), sorted_intercepts(m) to \"m.svg\""
    );
    let shown = sezon_in(folder.path(), &["-e", &script], "").succeeds().output;
    let read = |kind: &str| fs::read_to_string(folder.path().join(format!("m.{kind}"))).unwrap();
    assert!(shown.contains("=<script>") && !shown.contains(['\u{1b}', '\u{202e}']));
    assert!(roxmltree::Document::parse(&read("svg")).is_ok());
    assert!(
        ["svg", "html"]
            .iter()
            .all(|kind| read(kind).contains("&lt;script") && !read(kind).contains("<script"))
    );
    assert!(read("tex").contains("script") && !read("tex").contains("\\input"));
    assert!(read("csv").contains("'=<script>") && !read("csv").contains("\n="));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.csv");
    fs::write(&path, "kept").unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    sezon_in(folder.path(), &["-e", "save([1]) to \"kept.csv\""], "").fails(1, "read-only");
    assert_eq!(fs::read_to_string(path).unwrap(), "kept");
}

#[cfg(unix)]
#[test]
fn names_that_other_systems_refuse_are_never_chosen_and_draw_a_warning() {
    let script =
        "let y = dataset(\"uk_gas\").gas; let Y = y; let con = y; plot y; plot Y; plot con;
        save y to \"CON.csv\"; plot y to \"Y.svg\"";
    let run = crate::sezon(&["-e", script], "").succeeds();
    assert!(
        run.output.starts_with("wrote y.svg\nwrote Y_2.svg\nwrote con_1.svg\n"),
        "{}",
        run.output
    );
    assert!(
        run.errors.contains("does not allow a file called `CON.csv`")
            && run.errors.contains("`Y.svg` and `y.svg`")
    );
}

#[test]
fn a_script_may_end_its_lines_in_carriage_returns() {
    assert_eq!(
        crate::sezon(&["-"], "# a comment\rprint 1;\rprint 2;\r").succeeds().output,
        "1\n2\n"
    );
}
