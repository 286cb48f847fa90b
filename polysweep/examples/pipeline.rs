//! Draws one small union at each stage of the pipeline, for `docs/architecture.md`.
//!
//! ```sh
//! cargo run -p polysweep --features kernel-fixed --example pipeline > docs/images/pipeline.svg
//! ```

use polysweep::{Engine, Error, F64Kernel, Faces, FixedKernel, Keep, Sources};

type Point = [f64; 2];

const A: &[Point] = &[[1.0, 2.0], [8.0, 1.0], [9.0, 9.0], [5.0, 6.0], [2.0, 10.0]];
const B: &[Point] = &[[4.0, 3.0], [13.0, 2.0], [12.0, 8.0]];
/// Where the sweep line is stopped.
const HEIGHT: f64 = 4.5;
const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];

/// One picture, as SVG elements.
#[derive(Default)]
struct Panel(Vec<String>);

fn pixel([x, y]: Point) -> Point {
    [20.0 * x, 250.0 - 20.0 * y]
}

impl Panel {
    fn path(&mut self, element: &str, points: impl IntoIterator<Item = Point>, style: &str) {
        let points: Vec<_> = points.into_iter().map(pixel).map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        self.0.push(format!(r#"<{element} points="{}" {style}/>"#, points.join(" ")));
    }

    fn fill(&mut self, ring: impl IntoIterator<Item = Point>, colour: &str) {
        self.path("polygon", ring, &format!(r#"fill="{colour}" fill-opacity="0.3" stroke="{colour}""#));
    }

    fn line(&mut self, points: impl IntoIterator<Item = Point>, colour: &str, width: f64) {
        self.path("polyline", points, &format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#));
    }

    fn dot(&mut self, at: Point, fill: &str) {
        let [x, y] = pixel(at);
        self.0.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{fill}" stroke="black"/>"#));
    }

    fn text(&mut self, at: Point, text: &str) {
        let [x, y] = pixel(at);
        self.0.push(format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="middle">{text}</text>"#));
    }
}

fn name(sources: Sources<'_>) -> String {
    sources.iter().map(|source| ["A", "B"][source]).collect()
}

fn middle(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

fn closed(ring: &[Point]) -> Vec<Point> {
    [ring, &ring[..1]].concat()
}

fn input() -> Panel {
    let mut panel = Panel::default();
    panel.fill(A.iter().copied(), COLOURS[0]);
    panel.fill(B.iter().copied(), COLOURS[1]);
    panel.text([3.0, 5.5], "A");
    panel.text([10.8, 4.0], "B");
    panel
}

fn chains() -> Panel {
    let mut panel = Panel::default();
    for ring in [A, B].map(closed) {
        for edge in ring.windows(2) {
            panel.line([edge[0], edge[1]], COLOURS[2 + usize::from(edge[0][1] < edge[1][1])], 2.5);
        }
        ring.iter().for_each(|&vertex| panel.dot(vertex, "white"));
    }
    panel
}

fn sweep(engine: &Engine<F64Kernel>, faces: &Faces<f64>) -> Result<Panel, Error> {
    let (mut panel, line) = (Panel::default(), [[0.0, HEIGHT], [14.0, HEIGHT]]);
    [A, B].into_iter().for_each(|ring| panel.line(closed(ring), "grey", 1.0));
    panel.line(line, "black", 1.0);
    for (face, colour) in faces.iter().zip(COLOURS) {
        for interval in engine.clip_lines([line], &engine.repair(&face.polygon())?, Keep::Inside)? {
            panel.line(interval.points().iter().copied(), colour, 4.0);
            panel.text([middle(interval.points())[0], HEIGHT - 0.9], &name(face.sources()));
        }
        for &event in face.polygon().shell() {
            panel.dot(event, if event[1] < HEIGHT { "black" } else { "white" });
        }
    }
    Ok(panel)
}

fn main() -> Result<(), Error> {
    let engine = Engine::new(F64Kernel::new());
    let (union, faces) = (engine.union(A, B)?, engine.faces([A, B])?);
    let [mut sections, mut rounding, mut labelled] = [(); 3].map(|()| Panel::default());

    for (section, colour) in engine.sections(&union)?.iter().zip(COLOURS.iter().cycle()) {
        sections.fill(section.ring().map(|vertex| union.points()[vertex]), colour);
    }

    for step in (0..=14).map(f64::from) {
        rounding.line([[step, 0.5], [step, 10.5]], "#ddd", 1.0);
        rounding.line([0.0, 14.0].map(|x| [x, step.clamp(1.0, 10.0)]), "#ddd", 1.0);
    }
    rounding.line(closed(union.points()), "black", 1.0);
    let on_grid = engine.convert(&union, &FixedKernel::<i32>::new())?;
    let on_grid: Vec<Point> = on_grid.points().iter().map(|point| point.map(f64::from)).collect();
    rounding.fill(on_grid.iter().copied(), COLOURS[1]);
    on_grid.iter().filter(|point| !union.points().contains(point)).for_each(|&at| rounding.dot(at, "white"));

    for (face, colour) in faces.iter().zip(COLOURS) {
        labelled.fill(face.polygon().shell().iter().copied(), colour);
    }
    for at in [[3.0, 5.5], [7.3, 3.3], [10.8, 4.0]] {
        let face = engine.face_locator(&faces).polygon_at(&at)?.and_then(|index| faces.get(index));
        labelled.text(at, &face.map(|face| name(face.sources())).unwrap_or_default());
    }

    let panels = [
        ("1. Input", input()),
        ("2. Chains", chains()),
        ("3. The sweep line", sweep(&engine, &faces)?),
        ("4. Sections of the union", sections),
        ("5. Rounded to a grid", rounding),
        ("6. Or faces, with their sources", labelled),
    ];
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 520" font-family="sans-serif" font-size="14">"#
    );
    println!(r#"<rect width="900" height="520" fill="white"/>"#);
    for (at, (title, mut panel)) in panels.into_iter().enumerate() {
        panel.text([7.0, 11.3], title);
        let [x, y] = [10 + at % 3 * 300, at / 3 * 260];
        println!("<g transform=\"translate({x} {y})\">\n{}\n</g>", panel.0.join("\n"));
    }
    println!("</svg>");
    Ok(())
}
