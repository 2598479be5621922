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
    let (outside, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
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
