//! Turns an exact result into a valid one in a coarser number type.
//!
//! A *cell* is the set of points that round to one point of that type.
//!
//! 1. The sweep has put each vertex at its nearest point. That changes no topology unless a vertex is
//!    within a cell of an edge, and the sweep has noted everywhere that one may be (`sweep::fragile`).
//!    `hot` finds the vertices there.
//! 2. The polygons with such a place (`survey`) are snap-rounded (`snap`) and swept again, which cancels doubled
//!    edges and shows whether any still cross. On a uniform grid none can (Hobby; Guibas and Marimont).
//!    Large polygons are spared that sweep where every vertex has kept its side: `relink` does its work at the few places.
//! 3. Where cells differ in size, step 2 is repeated on what it left. The last resort is a uniform grid.

mod bands;
mod convert;
mod fragility;
mod hot;
mod links;
mod nest;
mod relink;
mod snap;
mod survey;
mod suspects;

use clip_index::Bounds;
use rustc_hash::FxHashMap;

pub(crate) use self::convert::{convert, convert_points, round_outline};
pub(crate) use self::fragility::Fragility;
use self::hot::HotCells;
pub(crate) use self::links::{Link, snap_links};
use self::snap::{Carrier, Router};
use self::survey::{Trouble, survey};
use self::suspects::Zone;
use crate::base::index::EdgeId;
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::input::Input;
use crate::input::fill::Part;
use crate::kernel::rational::{Rational, RationalValue};
use crate::kernel::shadow::resolution;
use crate::kernel::{shadow_of, transfer};
use crate::labels::{Class, Painter};
use crate::polygons::Polygons;
use crate::sections::{CloseCalls, Outline};
use crate::sweep::scratch::Scratch;
use crate::sweep::{RoundingWatch, sweep};
use crate::{Error, FillRule, Kernel, Point};

/// How far rounding had to go to keep a result valid. Later steps compare greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Rounding {
    /// Every vertex is exact.
    #[default]
    Exact,
    /// Vertices that the number type lacks are at their nearest points, which changed no topology.
    Nearest,
    /// Edges that pass a vertex within a cell were also bent through it.
    Snapped,
    /// Snapping did not settle, so every vertex was put on the grid of the largest coordinate's last place.
    LastResort,
}

/// Each round moves a boundary by at most half a cell, so this many stay far inside the accuracy guarantee of
/// at least 64 cells.
const SNAP_ROUNDS: u32 = 8;

/// The distances that matter when rounding to a kernel.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    magnitude: f64,
    /// The widest cell.
    cell: f64,
    /// Whether all cells are alike, so that one round of snapping is enough. Subnormal floats do not count: their
    /// ties go to even, so a snapped edge can come to touch a vertex whose cell it missed, though it crosses none.
    pub(crate) is_uniform: bool,
}

impl Scale {
    pub(crate) fn new<K: Kernel>(kernel: &K, magnitude: f64) -> Self {
        let cell = kernel.spacing(magnitude);
        Self { magnitude, cell, is_uniform: kernel.spacing(0.0) == kernel.spacing(f64::MAX) }
    }

    /// Rounding moves a vertex and an edge by half a cell each, so only those within a cell can collide.
    /// At their nearest points they are then within two, which is measured to an eighth of the resolution.
    pub(crate) fn danger(self) -> f64 {
        2.0 * self.cell + resolution(self.magnitude) / 8.0
    }

    /// If shadows show each vertex to be further than this from the edges that it is not on, rounding has nothing to
    /// repair, and no place is fragile.
    ///
    /// On a uniform grid, an edge is only bent through a vertex within half a cell, and rounding moves each of the two by
    /// half a cell. Elsewhere it is the sweep's reach, and a cell in case the vertex has been rounded already.
    #[inline]
    pub(crate) fn clearance(self) -> f64 {
        let is_grid = self.is_uniform && self.cell > 0.0;
        resolution(self.magnitude)
            + if is_grid { 1.5 * self.cell } else { self.watch(false).reach + self.cell }
    }

    /// The sweep watches far enough to find every pair that is measured to be in [`Scale::danger`], so
    /// that the outcome does not depend on what else it happens to note. That danger is two cells between rounded
    /// points. Rounding has moved each of the two by half a cell, which makes three.
    ///
    /// A kernel that never rounds watches for the cells of `f64`, which its results are mostly converted to.
    pub(crate) fn watch(self, always_mark: bool) -> RoundingWatch {
        let cell = if self.cell > 0.0 { self.cell } else { self.magnitude * f64::EPSILON };
        RoundingWatch { reach: 3.0 * cell + resolution(self.magnitude), always_mark }
    }
}

/// Tells whether a box of a result may have a vertex that a later rounding would bend an edge through. Only on a uniform
/// grid does rounding bend edges where nothing has moved.
pub(crate) fn fragile_places<'a, K: Kernel>(
    kernel: &K,
    close_calls: &'a CloseCalls,
    reach: f64,
    settings: &'a Settings,
) -> Result<impl Fn(Bounds) -> bool + use<'a, K>, Error> {
    let Scale { cell, is_uniform, .. } = Scale::new(kernel, 0.0);
    let zone = (is_uniform && cell > 0.0 && !close_calls.is_empty())
        .then(|| Zone::new(close_calls, 2.0 * reach, close_calls.rows.len() << 6, settings));
    zone.transpose().map(|zone| move |bounds| zone.as_ref().is_some_and(|zone| zone.may_meet(bounds)))
}

/// Rings to be swept, with the class that each paints.
pub(crate) struct Painting<S> {
    input: Input<S>,
    class_of_part: Vec<Class>,
    part_of_class: FxHashMap<Class, usize>,
}

impl<S: Clone + Send + Sync> Painting<S> {
    /// An empty one, with room for rings of so many points in all.
    fn new(rings: usize, points: usize, threads: usize) -> Self {
        let mut input = Input::new().with_threads(threads);
        input.make_room(rings, points);
        input.begin_source();
        Self { input, class_of_part: Vec::new(), part_of_class: FxHashMap::default() }
    }

    pub(crate) fn ring(&mut self, class: Class, points: impl IntoIterator<Item = Point<S>>) {
        let number = *self.part_of_class.entry(class).or_insert_with(|| {
            self.class_of_part.push(class);
            self.class_of_part.len() - 1
        });
        self.input.ring_of_part(Part::new(number, FillRule::Positive), points);
    }

    /// Sweeps the rings, watching for what rounding to `target` could harm.
    pub(crate) fn sweep<'a, K: Kernel<Scalar = S>, T: Kernel>(
        &'a mut self,
        kernel: &'a K,
        target: &T,
        always_mark: bool,
        settings: &Settings,
        memory: &'a mut Scratch,
    ) -> Result<(Outline<S>, Edges<'a, K>), Error> {
        let (chains, buffers) = memory.get();
        let edges = Edges::new(kernel, &mut self.input, chains);
        let (mut painter, mut outline) = (Painter { class_of_part: &self.class_of_part }, Outline::default());
        let watch = Scale::new(target, edges.magnitude).watch(always_mark);
        sweep(edges, &mut painter, watch, &settings.without_limit(), buffers, &mut outline)?;
        Ok((outline, edges))
    }
}

/// Makes `outline`, which came from `edges`, valid in `kernel`'s numbers.
#[inline]
pub(crate) fn settle<K: Kernel>(
    kernel: &K,
    outline: &mut Outline<K::Scalar>,
    edges: &dyn Carrier,
    settings: &Settings,
) -> Result<Rounding, Error> {
    if !outline.moved {
        return Ok(Rounding::Exact);
    }
    if outline.close_calls.is_empty() {
        return Ok(Rounding::Nearest);
    }
    // The result alone sets the scale. So it makes no difference what was shed, or how far the input reaches beyond it.
    let shadows = outline.polygons.points.iter().map(|point| shadow_of(kernel, point));
    let scale = Scale::new(kernel, Bounds::around(shadows).magnitude());
    // The last resort rounds a second time, which would break the accuracy bound of evenly spaced numbers, such as
    // the subnormal ones. One round of snapping settles those, so not even a probe may deny them that.
    let is_evenly_spaced = kernel.spacing(0.0) == scale.cell;
    let rounds = settings.probe.snap_rounds.unwrap_or(SNAP_ROUNDS).max(is_evenly_spaced.into());
    match snap(kernel, outline, edges, scale, settings, rounds)? {
        Some(rounding) => Ok(rounding),
        None => last_resort(kernel, outline, scale, settings),
    }
}

/// Snaps and sweeps again, for up to so many `rounds`. Gives `None`, and leaves the latest attempt in `outline`, if
/// they run out.
#[inline(never)]
fn snap<K: Kernel>(
    kernel: &K,
    outline: &mut Outline<K::Scalar>,
    carrier: &dyn Carrier,
    scale: Scale,
    settings: &Settings,
    rounds: u32,
) -> Result<Option<Rounding>, Error> {
    if !outline.moved {
        return Ok(Some(Rounding::Exact));
    }
    // Twice the sweep's reach also covers the rounding of a vertex, and the edges in danger from it.
    let reach = Scale::new(kernel, carrier.magnitude().max(scale.magnitude)).watch(false).reach;
    let hot = HotCells::new(kernel, outline, 2.0 * reach, settings)?;
    #[cfg(feature = "unstable-probe")]
    if settings.probe.check_invariants && !outline.marks.is_empty() {
        hot.assert_complete(kernel, outline, scale.danger());
    }
    let router = Router { kernel, outline, hot: &hot, carrier, scale };
    let Some(Trouble { routes, mut dirty, keeps_sides }) = survey(&router, settings)? else {
        return Ok(Some(Rounding::Nearest));
    };
    if rounds == 0 && !scale.is_uniform {
        return Ok(None);
    }
    loop {
        let (mut painting, mut memory) =
            (routes.paint(outline, &dirty, settings.threads), Scratch::default());
        if keeps_sides && let Some(again) = relink::relink(kernel, &painting, settings) {
            outline.replace(&dirty, again);
            return Ok(Some(Rounding::Snapped));
        }
        let (mut again, edges) = painting.sweep(kernel, kernel, false, settings, &mut memory)?;
        if again.moved && scale.is_uniform {
            return Err(Error::FaultyKernel {
                cause: "edges cross after snapping to its evenly spaced cells",
            });
        }
        if again.moved && dirty.contains(&false) {
            // New crossings can upset polygons that were safe, so all take part in the next round.
            dirty.fill(true);
            continue;
        }
        let settled = snap(kernel, &mut again, &edges, scale, settings, rounds.saturating_sub(1))?;
        outline.replace(&dirty, again);
        return Ok(settled.map(|_| Rounding::Snapped));
    }
}

/// The last resort: sweeps the latest attempt on the grid of the widest cell.
#[cold]
#[inline(never)]
fn last_resort<K: Kernel>(
    kernel: &K,
    outline: &mut Outline<K::Scalar>,
    scale: Scale,
    settings: &Settings,
) -> Result<Rounding, Error> {
    let fault = || Error::FaultyKernel { cause: "the multiples of its widest cell are not all scalars" };
    let lattice = Rational::lattice(scale.cell, scale.magnitude).ok_or_else(fault)?;
    let points = convert_points(kernel, &lattice, &outline.polygons, settings)
        .map_err(|error| if error == Error::Cancelled { error } else { fault() })?;
    let gridded = on_lattice(&lattice, &outline.polygons.with_points(points), &outline.classes, settings)?;
    let back = |[x, y]: &Point<RationalValue>| {
        Some([transfer(&lattice, kernel, x)?, transfer(&lattice, kernel, y)?])
    };
    let points = gridded.polygons.points.iter().map(back).collect::<Option<_>>().ok_or_else(fault)?;
    (outline.polygons, outline.classes) = (gridded.polygons.with_points(points), gridded.classes);
    Ok(Rounding::LastResort)
}

/// Sweeps and snaps rings that are on a lattice. It is not generic, so this copy of the sweep is compiled only once.
#[inline(never)]
fn on_lattice(
    lattice: &Rational,
    polygons: &Polygons<RationalValue>,
    classes: &[Class],
    settings: &Settings,
) -> Result<Outline<RationalValue>, Error> {
    let (mut painting, mut memory) = (Painting::of(polygons, classes, settings.threads), Scratch::default());
    let (mut gridded, edges) = painting.sweep(lattice, lattice, false, settings, &mut memory)?;
    snap(lattice, &mut gridded, &edges, Scale::new(lattice, edges.magnitude), settings, 1)?;
    Ok(gridded)
}

impl<S: Clone + Send + Sync> Painting<S> {
    pub(crate) fn of(polygons: &Polygons<S>, classes: &[Class], threads: usize) -> Self {
        let mut painting = Self::new(polygons.ring_ends.len(), polygons.points.len(), threads);
        for (polygon, &class) in polygons.iter().zip(classes) {
            polygon.rings().for_each(|ring| painting.ring(class, ring.iter().cloned()));
        }
        painting
    }
}

impl<S: Clone + Send + Sync> Outline<S> {
    /// Drops the `dirty` polygons, and adds those of `other` after the rest.
    pub(crate) fn replace(&mut self, dirty: &[bool], mut other: Self) {
        self.polygons.retain(|polygon| !dirty[polygon]);
        let mut dirty = dirty.iter();
        self.classes.retain(|_| dirty.next() == Some(&false));
        self.append(&mut other);
        self.marks.clear();
    }
}

impl<K: Kernel> Carrier for Edges<'_, K> {
    fn magnitude(&self) -> f64 {
        self.magnitude
    }

    fn is_lossless(&self) -> bool {
        self.lossless
    }

    fn shadow(&self, edge: EdgeId) -> [[f64; 2]; 2] {
        let shadow = Edges::shadow(self, self.edge(edge));
        [shadow.bottom, shadow.top]
    }

    fn exact(&self, edge: EdgeId) -> [Point<crate::Ratio>; 2] {
        self.segment(self.edge(edge)).map(|end| end.each_ref().map(|value| self.kernel.exact(value).into()))
    }
}
