//! Joins the faces of one sweep into rows.
//!
//! Faces match edge for edge, so the edges that two of them share cancel and no others cross. The sweep that joins
//! them therefore rounds nothing, and every vertex that is left is one of theirs.
//!
//! ```text
//!   +-----+---+        +-----+---+
//!   |  A  |AB |   =>   |    A    |
//!   +-----+---+        +-----+---+
//! ```

use std::sync::Mutex;

use clip_core::{Engine, Error, Face, FillRule, Kernel, Operand, Operation, Point, Region, Sink};

use crate::{Row, Rows};

/// What a row is made of.
pub(crate) enum Makings<'a, S, I> {
    /// Some faces of one [`Engine::faces`], none of which is listed twice.
    Faces(I),
    /// A row that another sweep has made.
    Ready(Row<'a, S>),
}

/// `count` rows, in the memory of some `empty` ones.
///
/// The rows take no note of any sweep's rounding and crossings, and are not [tidied](Rows::tidied).
pub(crate) fn join<'a, K: Kernel<Scalar: 'a> + Clone, I: Iterator<Item = Face<'a, K::Scalar>> + Clone>(
    engine: &Engine<K>,
    (count, empty): (usize, Rows<K::Scalar>),
    makings_of: impl Fn(usize) -> Makings<'a, K::Scalar, I> + Sync,
) -> Result<Rows<K::Scalar>, Error> {
    let empty = Mutex::new(empty);
    let fill = |engine: &Engine<K>, own: std::ops::Range<usize>, rows: &mut Rows<K::Scalar>| {
        // All later shares are appended to the first.
        if let Some(Ok(mut empty)) = (own.start == 0).then(|| empty.lock()) {
            std::mem::swap(rows, &mut empty);
        }
        let (mut workspace, nothing) = (engine.workspace(), Region::default());
        for makings in own.map(&makings_of) {
            let faces = match makings {
                Makings::Faces(faces) => faces,
                Makings::Ready(row) => {
                    rows.push_row(row.polygons());
                    continue;
                }
            };
            // Faces with the same sources share no edge, or they would be one.
            let mut sources = faces.clone().map(Face::sources);
            if sources.next().is_none_or(|first| sources.all(|other| other == first)) {
                rows.push_row(faces.map(Face::polygon));
            } else {
                let rings = faces.flat_map(|face| face.polygon().rings());
                rows.push_row(workspace.apply(Operation::Union, &RingSum(rings), &nothing)?);
            }
        }
        Ok(())
    };
    engine.for_step(0.0, 1.0).without_epsilon().in_shares(count, fill, Rows::append)
}

/// Rings with one winding number for all, which cover where that is positive.
pub(crate) struct RingSum<I>(pub(crate) I);

impl<'a, S: Clone + Send + Sync + 'a, I: Iterator<Item = &'a [Point<S>]> + Clone> Operand for RingSum<I> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        sink.pool(FillRule::Positive);
        self.0.clone().for_each(|ring| sink.ring(ring.iter().cloned()));
    }
}
