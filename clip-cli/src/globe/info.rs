//! What a file holds: for each layer its rows, geometry, system, bounds and columns.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use clap::parser::ValueSource;
use clap::{CommandFactory, ValueEnum};
use clip_io::{ErrorKind, Format, Layer, Reader, Role};
use serde_json::{Value, json};

use super::figures::{AnyLayer, bounds};
use super::systems::doubt;
use crate::args::{Arguments, FormatName, Options, is_standard_stream};
use crate::destination::Destination;
use crate::failure::{Failure, one_line, say};
use crate::load;
use crate::words::worded;

/// The shared flags that mean something here.
const FLAGS: [&str; 4] = ["layer", "column", "encoding", "output"];

pub(crate) fn run(path: &Path, is_json: bool, options: &Options) -> Result<(), Failure> {
    let is_given = |id: &str| options.globe.typed.value_source(id) == Some(ValueSource::CommandLine);
    let command = Arguments::command();
    let mut given = command.get_arguments().filter(|flag| is_given(flag.get_id().as_str()));
    if let Some(flag) = given.find_map(|flag| flag.get_long().filter(|name| !FLAGS.contains(name))) {
        return Err(Failure::Usage(format!("--{flag} is not for info")));
    }
    let destination = Destination::new(options.output.as_deref())?;
    let layers = if is_standard_stream(path) || !options.layer.is_empty() {
        let mut layers = [load::layer(&[(path, Role::Features)], 0, options, None, &load::whole)?];
        clip_io::Flattener::new().flatten(&mut layers)?;
        layers.iter().map(described).collect()
    } else {
        let reader =
            options.encoding.into_iter().fold(Reader::new().with_role(Role::Features), Reader::with_encoding);
        let reader = options.column.iter().fold(reader, Reader::with_column);
        match reader.read(path) {
            Err(error) if error.kind() == ErrorKind::AmbiguousLayer && !error.layers().is_empty() => {
                let one =
                    |name: &String| reader.clone().with_layer(name).read(path).map(|layer| described(&layer));
                error.layers().iter().map(one).collect::<Result<_, _>>()?
            }
            only => vec![described(&only?)],
        }
    };
    let text = if is_json {
        format!("{}\n", Value::from(layers))
    } else {
        Vec::from_iter(layers.iter().map(in_words)).join("\n")
    };
    destination.print(text.as_bytes())
}

/// Also says what there is to warn of.
fn described(layer: &Layer) -> Value {
    let warnings = layer.warnings().iter().map(|warning| worded(layer.name(), warning)).chain(doubt(layer));
    warnings.for_each(|warning| say(&format!("polysweep: warning: {warning}")));
    let mut kinds = BTreeMap::new();
    for feature in layer.features() {
        *kinds.entry(feature.geometry().kind().map_or("null", |kind| kind.name())).or_insert(0_u64) += 1;
    }
    let column = |own: &clip_io::Column| json!({"name": own.name(), "type": format!("{:?}", own.kind()).to_lowercase()});
    let in_degrees = layer.system().and_then(|crs| crs.ellipsoid_of_degrees()).map(|_| "degree".into());
    let metres = layer.system().and_then(|crs| crs.metres_per_unit()).or(layer.unit());
    let unit = in_degrees
        .or(metres.map(|metres| if metres == 1.0 { "metre".into() } else { format!("{metres} m") }));
    let format = FormatName::value_variants().iter().find(|&&name| Format::from(name) == layer.format());
    json!({
        "file": layer.name(),
        "layer": layer.layer_name(),
        "format": format.and_then(FormatName::to_possible_value).map(|value| value.get_name().to_owned()),
        "rows": layer.features().len(),
        "geometry": kinds,
        "system": layer.system().map(ToString::to_string),
        "system_is_implied": layer.implied_crs().is_some(),
        "unit": unit,
        "bounds": bounds(layer.samples()).map(|corners| corners.concat()),
        "columns": Vec::from_iter(layer.table().columns().iter().map(column)),
    })
}

/// A line for each thing that is known.
fn in_words(layer: &Value) -> String {
    let word = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let list =
        |words: Vec<String>, separator| if words.is_empty() { "none".into() } else { words.join(separator) };
    let items = |name: &str| layer[name].as_array().into_iter().flatten();
    let kinds =
        layer["geometry"].as_object().into_iter().flatten().map(|(kind, count)| format!("{count} {kind}"));
    let columns =
        items("columns").map(|column| format!("{} ({})", word(&column["name"]), word(&column["type"])));
    let implied = if layer["system_is_implied"] == true { " (implied)" } else { "" };
    let lines = [
        ("file", Some(word(&layer["file"]))),
        ("layer", layer["layer"].as_str().map(String::from)),
        ("format", Some(word(&layer["format"]))),
        ("rows", Some(word(&layer["rows"]))),
        ("geometry", Some(list(kinds.collect(), ", "))),
        ("system", Some(format!("{}{implied}", layer["system"].as_str().unwrap_or("none")))),
        ("unit", layer["unit"].as_str().map(String::from)),
        ("bounds", Some(list(items("bounds").map(word).collect(), ","))),
        ("columns", Some(list(columns.collect(), ", "))),
    ];
    lines.into_iter().filter_map(|(name, value)| Some((name, value?))).fold(
        String::new(),
        |mut text, (name, value)| {
            let _ = writeln!(text, "{:10}{}", format!("{name}:"), one_line(&value));
            text
        },
    )
}
