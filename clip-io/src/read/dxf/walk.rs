//! Goes through the model space, and into each block wherever it is inserted.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::entities::Pen;
use super::frame::{LocalAxes, direction};
use super::joining::DrawnPath;
use super::pairs::{Pair, Record};
use crate::read::fault::{Fault, MAX_NESTING};
use crate::units::metres_in;
use crate::warning::{WarningKind, counted};

/// Blocks within blocks can unfold a small file without end. It may unfold to so many pairs and vertices, and to a few
/// more for each of its own.
const BUDGET: usize = 30_000_000;

/// A warning names no more kinds of entity than this.
const MOST_KINDS: usize = 12;

/// What the model space shows.
#[derive(Default)]
pub(super) struct ModelSpace {
    pub(super) layers: Vec<String>,
    pub(super) unit: Option<f64>,
    pub(super) strokes: Vec<DrawnPath>,
    /// The boundary of each hatch.
    pub(super) hatches: Vec<Vec<DrawnPath>>,
    pub(super) warnings: Vec<(WarningKind, String)>,
}

/// Names of layers and blocks are keys in upper case.
struct BlockWalker<'a> {
    /// Each block's own record, and then its entities.
    blocks: HashMap<String, &'a [Record<'a>]>,
    /// The layers that are off or frozen.
    hidden: HashSet<String>,
    wanted: Option<Vec<String>>,
    layer_numbers: HashMap<String, usize>,
    left_out: BTreeMap<String, usize>,
    budget: usize,
    pen: Pen,
    drawing: ModelSpace,
}

/// `wanted` names the layers to read, with commas between them.
pub(super) fn walk(
    pairs: &[Pair<'_>],
    wanted: Option<&str>,
    flatness: Option<f64>,
) -> Result<ModelSpace, Fault> {
    let records = Vec::from_iter(Record(pairs).split(0));
    let sections = || records.chunk_by(|_, next| next.kind() != "SECTION");
    let section = |name: &'static str| sections().filter(move |section| section[0].text(2) == Some(name));
    let mut walker = BlockWalker {
        blocks: HashMap::new(),
        hidden: HashSet::new(),
        wanted: wanted.map(|names| names.split(',').map(|name| name.trim().to_uppercase()).collect()),
        layer_numbers: HashMap::new(),
        left_out: BTreeMap::new(),
        budget: BUDGET + 8 * pairs.len(),
        pen: Pen::new(flatness),
        drawing: ModelSpace::default(),
    };
    for variable in
        section("HEADER").flat_map(|header| header[0].split(9)).filter(|own| own.kind() == "$INSUNITS")
    {
        walker.drawing.unit = metres_in(variable.whole(70)? as usize);
    }
    for layer in section("TABLES").flatten().filter(|record| record.kind() == "LAYER") {
        if layer.whole(70)? & 1 != 0 || layer.whole(62)? < 0 {
            walker.hidden.insert(unescaped(layer.text(2).unwrap_or_default()).to_uppercase());
        }
    }
    for block in
        section("BLOCKS").flat_map(|blocks| blocks.chunk_by(|_, next| next.kind() != "BLOCK").skip(1))
    {
        walker.blocks.insert(block[0].text(2).unwrap_or_default().to_uppercase(), block);
    }
    section("ENTITIES").try_for_each(|entities| walker.visit(&entities[1..], &LocalAxes::WORLD, "0", 0))?;
    walker.finish()
}

impl<'a> BlockWalker<'a> {
    fn spend(&mut self, cost: usize, entity: Record<'_>) -> Result<(), Fault> {
        let left = self.budget.checked_sub(cost);
        self.budget =
            left.ok_or_else(|| entity.fault(format!("the drawing unfolds to over {BUDGET} values")))?;
        Ok(())
    }

    fn leave_out(&mut self, what: &str) {
        *self.left_out.entry(format!("{what:.40}")).or_default() += 1;
    }

    /// An entity on the layer 0 of a block is on that of its insertion: `outer`.
    fn visit(
        &mut self,
        records: &'a [Record<'a>],
        frame: &LocalAxes,
        outer: &str,
        depth: usize,
    ) -> Result<(), Fault> {
        for group in records.chunk_by(|_, next| matches!(next.kind(), "VERTEX" | "SEQEND")) {
            let entity = group[0];
            self.spend(group.iter().map(|record| record.0.len()).sum(), entity)?;
            if matches!(entity.kind(), "ENDSEC" | "ENDBLK" | "SEQEND") {
                continue;
            } else if entity.whole(67)? == 1 && depth == 0 {
                self.leave_out("in paper space");
                continue;
            }
            let name = entity.text(8).filter(|&name| name != "0").map_or_else(|| outer.to_owned(), unescaped);
            let key = name.to_uppercase();
            let layer = *self.layer_numbers.entry(key.clone()).or_insert_with(|| {
                self.drawing.layers.push(name.clone());
                self.drawing.layers.len() - 1
            });
            let is_wanted = self.wanted.as_ref().map(|wanted| wanted.contains(&key));
            if is_wanted == Some(false) && entity.kind() != "INSERT" {
                continue;
            } else if entity.whole(60)? == 1 || (is_wanted.is_none() && self.hidden.contains(&key)) {
                self.leave_out("hidden");
            } else if entity.kind() == "INSERT" {
                self.insert(entity, frame, &name, depth)?;
            } else if let Some(paths) = self.pen.draw(group, frame)? {
                // A vertex takes more room than a pair, and an ellipse has many.
                self.spend(paths.iter().map(Vec::len).sum(), entity)?;
                let strokes = paths.into_iter().map(|path| DrawnPath { layer, path });
                match entity.kind() {
                    "HATCH" => self.drawing.hatches.push(strokes.collect()),
                    _ => self.drawing.strokes.extend(strokes),
                }
            } else {
                self.leave_out(entity.kind());
            }
        }
        Ok(())
    }

    fn insert(
        &mut self,
        entity: Record<'a>,
        frame: &LocalAxes,
        layer: &str,
        depth: usize,
    ) -> Result<(), Fault> {
        let name = entity.text(2).unwrap_or_default();
        let Some(&block) = self.blocks.get(&name.to_uppercase()) else {
            return Err(entity.fault(format!("the block '{name:.40}' is not defined")));
        };
        if depth >= MAX_NESTING {
            return Err(entity.fault(format!(
                "the block '{name:.40}' holds itself, or lies over {MAX_NESTING} levels deep"
            )));
        } else if block[0].whole(70)? & 4 != 0 {
            self.leave_out("external reference");
            return Ok(());
        }
        let heading = direction(entity.number_or(50, 0.0)?);
        let turn = LocalAxes([
            [heading.x, heading.y, 0.0],
            [-heading.y, heading.x, 0.0],
            [0.0, 0.0, 1.0],
            entity.point(10)?,
        ]);
        let (turned, mut scale) =
            (frame.holding(LocalAxes::of_entity(entity)?).holding(turn), LocalAxes::WORLD);
        for (axis, code) in [41, 42, 43].into_iter().enumerate() {
            scale.0[axis][axis] = entity.number_or(code, 1.0)?;
        }
        let scale = scale.moved(block[0].point(10)?.map(|part| -part));
        let steps = [entity.number_or(44, 0.0)?, entity.number_or(45, 0.0)?];
        let (rows, columns) = (entity.whole(71)?.max(1), entity.whole(70)?.max(1));
        self.spend(usize::try_from(rows.saturating_mul(columns)).unwrap_or(usize::MAX), entity)?;
        for row in 0..rows {
            for column in 0..columns {
                let cell = turned.moved([column as f64 * steps[0], row as f64 * steps[1], 0.0]);
                self.visit(&block[1..], &cell.holding(scale), layer, depth + 1)?;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<ModelSpace, Fault> {
        if let Some(missing) =
            self.wanted.iter().flatten().find(|name| !self.layer_numbers.contains_key(*name))
        {
            let fault = Fault::which_layer(Some(missing), &self.drawing.layers);
            // No caller is to try again with all layers.
            return Err(fault.of_kind(crate::ErrorKind::Content));
        }
        let mut kinds = Vec::from_iter(
            self.left_out.iter().take(MOST_KINDS).map(|(kind, count)| format!("{count} {kind}")),
        );
        kinds.extend((self.left_out.len() > MOST_KINDS).then(|| "and others".to_owned()));
        let Pen { raised, widths, fitted, .. } = self.pen;
        let remarks = [
            (kinds.len(), WarningKind::LeftOut, format!("left out entities: {}", kinds.join(", "))),
            (raised, WarningKind::LeftOut, format!("dropped the Z of {}", counted(raised, "outline"))),
            (widths, WarningKind::LeftOut, format!("ignored the width of {}", counted(widths, "polyline"))),
            (
                fitted,
                WarningKind::Changed,
                format!("fitted arcs to {}", counted(fitted, "elliptic or spline curve")),
            ),
        ];
        self.drawing
            .warnings
            .extend(remarks.into_iter().filter(|remark| remark.0 > 0).map(|(_, kind, text)| (kind, text)));
        Ok(self.drawing)
    }
}

/// A name with the letters that it spells as `\U+00E4`.
fn unescaped(name: &str) -> String {
    let mut pieces = name.split("\\U+");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |name, piece| {
        match piece.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(letter) => format!("{name}{letter}{}", &piece[4..]),
            None => format!("{name}\\U+{piece}"),
        }
    })
}
