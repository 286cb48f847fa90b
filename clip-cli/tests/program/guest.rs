//! The program on a machine that is short of threads, or whose user is short of patience.

use crate::support::{Folder, diamonds};

#[test]
fn threads_that_cannot_start_are_done_without() {
    let folder = Folder::new().with("c.wkt", diamonds(200, 0.0)).with("d.wkt", diamonds(200, 0.3));
    for line in ["union c.wkt d.wkt", "union c.wkt d.wkt --threads 4"] {
        // No system has room for such a stack.
        let run = folder.command(line).env("RUST_MIN_STACK", (usize::MAX / 4).to_string()).output().unwrap();
        assert_eq!((run.status.code(), &*String::from_utf8_lossy(&run.stderr)), (Some(0), ""));
        assert!(run.stdout == folder.run("union c.wkt d.wkt --threads 1").bytes);
    }
}

#[cfg(unix)]
#[test]
fn interruption_leaves_no_draft_and_no_partial_file() {
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::new().with("c.wkt", diamonds(200, 0.0));
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    let is_caught_writing = |_| {
        std::fs::write(folder.path("out.geojson"), "old").unwrap();
        let before = files();
        let mut child = folder.command("union c.wkt --provenance -o out.geojson").spawn().unwrap();
        while files() == before && child.try_wait().unwrap().is_none() {}
        if child.try_wait().unwrap().is_none() {
            let kill = format!("kill -TERM {}", child.id());
            assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        }
        let (status, text) = (child.wait().unwrap(), folder.read("out.geojson"));
        assert!(files() == before && (text == "old" || text.ends_with("]}")));
        text == "old" && status.signal() == Some(15)
    };
    // The signal may come too late, and the whole file is then there.
    assert!((0..20).any(is_caught_writing));
}
