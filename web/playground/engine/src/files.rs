//! Reads and writes files through `clip_io`, in the steps that the program takes.

use std::borrow::Cow;

use clip_io::{Crs, Error, Flattener, Format, Layer, Output, Reader, Warning, WarningKind};
use polysweep::{Operation, Shape};
use wire::{Reply, Request};

use crate::Answer;
use crate::job::{Exercise, Job, Member};
use crate::solve::{self, Solution};

const KINDS: &str = "This page reads GeoJSON, WKT, WKB, CSV, SVG, FlatGeobuf and a lone .shp. \
    The polysweep program also reads GeoPackage, GeoParquet, whole shapefiles, .zip and .gz.";

/// A list of files, each a name and its content. Drawings keep their curves, and get the units of the first.
pub(crate) fn layers(request: &mut Request<'_>) -> Answer<Vec<Layer>> {
    let reader = Reader::new().with_curves_kept(true);
    let layers =
        request.list(|file| reader.read_bytes(&String::from_utf8_lossy(&file.bytes()), file.bytes()));
    let mut layers = layers.into_iter().collect::<Result<Vec<Layer>, _>>().map_err(for_a_visitor)?;
    clip_io::align_drawings(&mut layers)?;
    Ok(layers)
}

/// A visitor cannot build the page with another feature, and is told what can be done instead.
fn for_a_visitor(error: Error) -> String {
    match error.cause().split_once(',') {
        Some((kind, rest)) if error.place().is_none() && rest.contains("the feature `") => {
            format!("{}: {kind}. {KINDS}", error.file())
        }
        _ => error.to_string(),
    }
}

/// Reads the last of some files. The others are in the scene already, and set its units and its coordinate system.
///
/// Gives whether it is a drawing, whether its y points down, whether it has a system, the warnings, all polygons, and
/// each feature's count of polygons and its properties.
pub(crate) fn read(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let mut earlier = layers(&mut request)?;
    let mut layer = earlier.pop().ok_or("there is no file")?;
    Flattener::new().flatten(std::slice::from_mut(&mut layer))?;
    reply.number(layer.is_drawing());
    reply.number(layer.format() == Format::Svg);
    reply.number(system_of(&layer).is_some());
    reply.list(warnings(&layer, &earlier), |reply, line| reply.text(&line));
    reply.list(layer.shapes().iter().flat_map(Shape::polygons), |reply, rings| {
        reply.list(rings.filter(|ring| !ring.is_empty()), Reply::points);
    });
    reply.list(layer.features(), |reply, feature| {
        reply.number(feature.shapes()[0].polygons().len() as f64);
        reply.text(feature.properties_json().unwrap_or("{}"));
    });
    Ok(())
}

fn system_of(layer: &Layer) -> Option<&Crs> {
    layer.crs().or(layer.implied_crs())
}

/// What there is to say about a layer, and about what it changes for those before it.
fn warnings(layer: &Layer, earlier: &[Layer]) -> Vec<String> {
    let mut lines =
        Vec::from_iter(layer.warnings().iter().map(|warning| format!("{}: {warning}", layer.name())));
    lines.extend(
        layer.has_arcs().then(|| format!("{}: arcs became lines; the program keeps them", layer.name())),
    );
    for other in earlier.iter().filter(|_| layer.is_drawing()) {
        let guessed = other.warnings().iter().filter(|warning| warning.kind() == WarningKind::GuessedUnits);
        lines.extend(guessed.map(|warning| format!("{}: {warning}", other.name())));
    }
    let first = earlier.iter().find_map(|other| Some((other.name(), system_of(other)?)));
    if let Some((own, (name, first))) =
        system_of(layer).zip(first).filter(|(own, first)| !own.is_same(first.1))
    {
        lines.push(format!(
            "{}: its coordinate system, {own}, differs from {first} of {name}; this page reprojects nothing",
            layer.name()
        ));
    }
    lines
}

/// Does a job, and gives the warnings and the file of its result.
pub(crate) fn write(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let format = request.choice([Format::GeoJson, Format::Wkt, Format::Svg]);
    let job = Job::read(&mut request)?;
    let own = job.members.iter().map(|member| layer_of(&job, member)).collect::<Result<Vec<_>, _>>()?;
    let layers = Vec::from_iter(own.iter().map(Cow::as_ref));

    let mut file = Vec::new();
    let mut write = |output: Output<'_>| output.with_layers(layers.iter().copied()).write(format, &mut file);
    let mut warnings = if job.is_curved() && format == Format::Svg {
        match solve::in_curves(&job)? {
            Solution::Region(region) => write(Output::curved_region(&region)),
            Solution::Faces(faces) => write(Output::curved_faces(&faces)),
        }
    } else {
        match solve::in_polygons(&job)? {
            Solution::Region(region) => write(Output::region(&region)),
            Solution::Faces(faces) => write(Output::faces(&faces)),
        }
    }?;
    warnings.extend(merged_colors(job.task, &layers).filter(|_| format == Format::Svg));
    reply.list(warnings, |reply, warning| reply.text(&warning.to_string()));
    reply.bytes(&file);
    Ok(())
}

/// A member that has no file gets a layer of one feature, which has its name.
fn layer_of<'a>(job: &'a Job, Member { name, layer, .. }: &Member) -> Result<Cow<'a, Layer>, Error> {
    let table = || format!("name,wkt\n\"{}\",POLYGON EMPTY", name.replace('"', "\"\""));
    match layer {
        Some(at) => Ok(Cow::Borrowed(&job.layers[*at])),
        None => Reader::new().read_bytes(name, table()).map(Cow::Owned),
    }
}

fn merged_colors(task: Exercise, layers: &[&Layer]) -> Option<Warning> {
    let painted = match task {
        Exercise::Faces => 0,
        Exercise::Apply(Operation::Intersection | Operation::Difference) => 1,
        _ => layers.len(),
    };
    clip_io::merged_colors(layers.iter().copied().take(painted))
}
