//! A scratch folder, and the program run in it.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) const A: &str = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))";
pub(crate) const B: &str = "POLYGON ((2 2, 6 2, 6 6, 2 6, 2 2))";

/// How the program writes [`A`].
pub(crate) const A_WRITTEN: &str = "MULTIPOLYGON (((0 0,4 0,4 4,0 4,0 0)))";

/// The flags of each kernel in this build.
pub(crate) const KERNELS: &[&str] = &[
    "--kernel f64",
    #[cfg(feature = "kernel-fixed")]
    "--kernel fixed",
    #[cfg(feature = "kernel-exact")]
    "--kernel exact",
];

pub(crate) struct Folder(tempfile::TempDir);

pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) errors: String,
}

impl Run {
    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).trim_end().to_owned()
    }
}

impl Folder {
    /// A folder with [`A`] in `a.wkt` and [`B`] in `b.wkt`.
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("a.wkt", A).with("b.wkt", B)
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap().trim_end().to_owned()
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polysweep"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn pipe(&self, input: &[u8], line: &str) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code(),
            bytes: output.stdout,
            errors: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        self.pipe(&[], line)
    }

    /// The output of a run that must succeed with nothing to say.
    #[track_caller]
    pub(crate) fn output(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!((run.status, &*run.errors), (Some(0), ""), "{line}");
        run.text()
    }

    /// The output of a run that must succeed with this among its warnings.
    #[track_caller]
    pub(crate) fn warned(&self, line: &str, warning: &str) -> String {
        let run = self.run(line);
        assert!(run.status == Some(0) && run.errors.contains(warning), "{line}: {}", run.errors);
        run.text()
    }

    /// The run must write nothing, and say one line that holds `cause`.
    #[track_caller]
    pub(crate) fn refuses(&self, line: &str, status: i32, cause: &str) {
        let run = self.run(line);
        assert_eq!((run.status, run.errors.lines().count()), (Some(status), 1), "{line}: {}", run.errors);
        assert!(run.errors.contains(cause) && run.bytes.is_empty(), "{line}: {}", run.errors);
    }

    /// The features that a quiet run gives as GeoJSON.
    #[track_caller]
    pub(crate) fn features(&self, line: &str) -> Vec<Value> {
        features_of(&self.output(&format!("{line} --to geojson")))
    }

    /// One property of each feature.
    #[track_caller]
    pub(crate) fn column(&self, line: &str, name: &str) -> Value {
        self.features(line).iter().map(|feature| feature["properties"][name].clone()).collect()
    }

    #[track_caller]
    pub(crate) fn area(&self, line: &str) -> f64 {
        self.features(line).iter().map(|feature| signed_area(&feature["geometry"]["coordinates"])).sum()
    }
}

pub(crate) fn features_of(geojson: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(geojson).unwrap()["features"].as_array().unwrap().clone()
}

/// The signed area of a ring, or of all rings in nested arrays.
fn signed_area(coordinates: &Value) -> f64 {
    let items = coordinates.as_array().unwrap();
    if items[0][0].is_array() {
        return items.iter().map(signed_area).sum();
    }
    let product = |x: &Value, y: &Value| x[0].as_f64().unwrap() * y[1].as_f64().unwrap();
    items.windows(2).map(|ends| product(&ends[0], &ends[1]) - product(&ends[1], &ends[0])).sum::<f64>() / 2.0
}

/// A multipolygon of `side` by `side` small diamonds, with coordinates that take many digits.
pub(crate) fn diamonds(side: u32, shift: f64) -> String {
    let diamond = |at: u32| {
        let [x, y] = [at % side, at / side].map(|step| f64::from(step) + shift);
        format!("(({x} {},{} {y},{x} {},{} {y}))", y - 0.4, x + 0.4, y + 0.4, x - 0.4)
    };
    format!("MULTIPOLYGON({})", (0..side * side).map(diamond).collect::<Vec<_>>().join(","))
}
