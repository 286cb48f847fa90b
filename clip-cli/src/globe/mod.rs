//! What the program does about the globe, before the work and after it. The work itself stays planar.
//!
//! A [`Survey`] is made once the files are read. It brings them into one of their `systems`, and finds the `gauge` that
//! turns their numbers into metres. `lengths` converts the flags that have units, and `job` does the work that needs
//! more than that. Afterwards `finish` adds the measures, and moves the result to `--to-crs`.

mod figures;
mod finish;
mod gauge;
mod grid;
pub(crate) mod info;
pub(crate) mod job;
mod lengths;
mod shares;
mod systems;

use clip_io::{Crs, FileNumber, Layer, Spool};
use polysweep::globe::GeoFigure;
use polysweep::{Engine, F64Kernel};

use self::figures::{AnyLayer, WithSpool};
use self::gauge::Yardstick;
pub(crate) use self::lengths::{has_unit, works_in_metres};
use self::systems::SystemChange;
use crate::args::{Command, Measure, Options, Statistic};
use crate::failure::Failure;
use crate::request::Request;
use crate::task::{Task, Tool};

/// Where on the globe a job is.
pub(crate) struct Survey {
    engine: Engine<F64Kernel>,
    /// The name of the first file.
    name: String,
    gauge: Yardstick,
    /// The way to `--to-crs`, unless the layers are in that system.
    passage: Option<SystemChange>,
    /// Whether any layer or the result is reprojected.
    pub(crate) reprojects: bool,
    /// For an overlay whose shares are not those in the plane: the true area and length of each layer's features.
    wholes: Vec<Vec<[f64; 2]>>,
    /// For a weighted mean: the area of each feature.
    pub(crate) weights: Vec<f64>,
    pub(crate) warnings: Vec<String>,
}

impl Survey {
    /// Also brings the layers into one system, and cuts them at ±180° if that is asked for.
    pub(crate) fn new<N: FileNumber>(
        request: &Request<'_>,
        layers: &mut [Layer<N>],
        spools: &[Option<Spool>],
    ) -> Result<Self, Failure> {
        let Request { command, options, .. } = request;
        let engine = Engine::new(F64Kernel::new()).with_threads(options.threads.into());
        let mut survey = Self {
            engine: engine.with_max_crossings(options.max_crossings),
            name: layers[0].name().into(),
            gauge: Yardstick::Unknown,
            passage: None,
            reprojects: false,
            wholes: Vec::new(),
            weights: Vec::new(),
            warnings: Vec::new(),
        };
        if let Some(crs) = &options.globe.from_crs {
            let unnamed = layers.iter_mut().filter(|layer| layer.crs().is_none() && !layer.is_drawing());
            if unnamed.map(|layer| layer.set_crs(crs.clone())).count() == 0 {
                survey
                    .warnings
                    .push("--from-crs has no effect: each input names its system, or is a drawing".into());
            }
        }
        let spools = spools.iter().map(Option::as_ref).chain(std::iter::repeat(None));
        let mut layers =
            Vec::from_iter(layers.iter_mut().zip(spools).map(|(layer, spool)| WithSpool(layer, spool)));
        let mut all = Vec::from_iter(layers.iter_mut().map(|layer| layer as &mut dyn AnyLayer));
        // A pattern is no place, and what is validated is the file as it is.
        let count = if matches!(request.task, Task::Minkowski { .. }) { 1 } else { all.len() };
        let is_judged = matches!(request.task, Task::Tool(Tool::Validate));
        if let Command::Repair { antimeridian: true, .. } = command {
            systems::cut(all[0], options)?;
        } else if !options.globe.ignore_crs {
            survey.warnings.extend(all[..count].iter().filter_map(|layer| systems::doubt(&**layer)));
        }
        if !is_judged && !options.globe.ignore_crs {
            survey.align(&mut all[..count], options)?;
        }
        survey.prepare(command, options, &all[..count])?;
        Ok(survey)
    }

    /// Finds the gauge and the way to the result's system, if the job needs them.
    fn prepare(
        &mut self,
        command: &Command,
        options: &Options,
        layers: &[&mut dyn AnyLayer],
    ) -> Result<(), Failure> {
        let wants_shares = matches!(command, Command::Overlay(overlay) if overlay.wants_shares());
        let wants_weights = matches!(command, Command::Dissolve(dissolve)
            if dissolve.agg.iter().any(|own| matches!(own.statistic, Statistic::WeightedMean)));
        let wants_metres = matches!(command, Command::Grid(_))
            || wants_shares
            || wants_weights
            || !options.globe.measure.is_empty()
            || lengths::any_unit(options);
        if !wants_metres && options.globe.to_crs.is_none() {
            return Ok(());
        }
        let named = || layers.iter().find(|layer| layer.names_system())?.system();
        // GeoJSON that only implies degrees is a plain drawing if what goes with it cannot be degrees.
        let is_plain =
            named().is_none() && layers[1..].iter().any(|own| systems::check_degrees(&**own).is_err());
        let crs = layers[0].system().or_else(named).filter(|_| !options.globe.ignore_crs && !is_plain);
        let samples = layers[0].samples();
        if crs.is_some_and(Crs::is_geographic) {
            layers.iter().try_for_each(|layer| systems::check_degrees(&**layer))?;
        }
        if let Some(target) = &options.globe.to_crs {
            let unknown = || {
                format!(
                    "{}: names no coordinate system, which --to-crs needs; --from-crs names it",
                    self.name
                )
            };
            let crs = crs.ok_or_else(|| Failure::Input(unknown()))?;
            if !crs.is_same(target) {
                let passage = SystemChange::new([crs, target], &samples, options).map_err(|cause| {
                    Failure::Input(format!(
                        "{}: cannot be brought from {crs} into {target}: {cause}",
                        self.name
                    ))
                })?;
                self.warnings
                    .extend(passage.shift().map(|shift| format!("{}: goes into {target}{shift}", self.name)));
                (self.passage, self.reprojects) = (Some(passage), true);
            }
        }
        if !wants_metres {
            return Ok(());
        }
        self.gauge = match layers[0].unit().filter(|_| crs.is_none() && !options.globe.ignore_crs) {
            Some(metres) => Yardstick::Lengths(metres, None),
            None => Yardstick::new(crs, &samples)?,
        };
        lengths::check_gauge(&self.name, &self.gauge, options)?;
        // A drawing has a unit, but is no map.
        let remarks = crs
            .map_or_else(Vec::new, |_| self.gauge.remarks(&options.globe.measure, works_in_metres(options)));
        self.warnings.extend(remarks.into_iter().map(|remark| format!("{}: {remark}", self.name)));
        if wants_shares && self.gauge.is_uneven() {
            self.wholes =
                layers.iter().map(|layer| self.sizes(&layer.figures())).collect::<Result<_, _>>()?;
        }
        if wants_weights {
            if layers[0].is_drawing() {
                return Err(Failure::usage("weighted-mean is not for drawings; convert the file first"));
            }
            self.weights = self.measure(&layers[0].figures(), Measure::Area, self.gauge.is_uneven())?;
        }
        Ok(())
    }

    fn measure(&self, figures: &[GeoFigure], what: Measure, is_on_globe: bool) -> Result<Vec<f64>, Failure> {
        self.gauge.measure(&self.engine, figures, what, is_on_globe).map_err(|failure| match failure {
            Failure::Input(cause) => Failure::Input(format!("{}: {cause}", self.name)),
            other => other,
        })
    }
}
