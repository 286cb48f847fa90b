//! Turns the flags that were given in metres into the layer's own units.

use polysweep::Ratio;

use super::Survey;
use super::gauge::Yardstick;
use crate::args::{Arguments, Command, Options, have_units};
use crate::failure::Failure;
use crate::operands::Arrangement;
use crate::work::nearest;

/// The flags that take a unit: those of single commands, and then two that are shared.
const FLAGS: [&str; 6] = ["distance", "tolerance", "gap", "size", "epsilon", "flatness"];

/// For a flatness in degrees, which need not be exact.
const METRES_PER_DEGREE: f64 = 111_000.0;

/// Whether a flag is in metres.
pub(crate) fn has_unit(options: &Options, flag: &str) -> bool {
    have_units(&options.globe.typed, flag).contains(&true)
        || (flag == "distance" && options.globe.distance_unit.is_some())
}

/// Whether the command's own length, such as its distance, is in metres.
pub(crate) fn works_in_metres(options: &Options) -> bool {
    FLAGS[..4].iter().any(|flag| has_unit(options, flag))
}

pub(super) fn any_unit(options: &Options) -> bool {
    FLAGS.iter().any(|flag| has_unit(options, flag))
}

/// Refuses a unit that the layer's own cannot be compared with.
pub(super) fn check_gauge(name: &str, gauge: &Yardstick, options: &Options) -> Result<(), Failure> {
    let Some(flag) = FLAGS.iter().find(|flag| has_unit(options, flag)) else { return Ok(()) };
    let is_bare = options.flatness.is_some() && !has_unit(options, "flatness");
    match gauge {
        Yardstick::Unknown if options.globe.ignore_crs => Err(Failure::Usage(format!(
            "--{flag} has a unit, and with --ignore-crs the layer has no known unit"
        ))),
        Yardstick::Unknown => Err(Failure::Input(format!(
            "{name}: has no known unit, so --{flag} cannot have one; give a bare number, or name the layer's system with --from-crs"
        ))),
        Yardstick::Degrees(_) if is_bare && has_unit(options, "distance") => {
            Err(Failure::usage("--flatness would be in degrees; give it a unit, as --distance has"))
        }
        _ => Ok(()),
    }
}

/// `--flatness` for a layer with so many metres in its unit, or else in degrees.
pub(super) fn flatness_in_metres(options: &Options, unit: Option<f64>) -> Option<f64> {
    let metres = if has_unit(options, "flatness") { 1.0 } else { unit.unwrap_or(METRES_PER_DEGREE) };
    options.flatness.map(|flatness| flatness * metres)
}

impl Survey {
    /// The metres in a unit. On the globe that is the longest degree of latitude, so that no tolerance comes out too wide.
    pub(super) fn metres_per_unit(&self) -> f64 {
        match self.gauge {
            Yardstick::Unknown => 1.0,
            Yardstick::Degrees(ellipsoid) => ellipsoid.metres_per_degree(90.0)[1],
            Yardstick::Lengths(metres, _) => metres,
        }
    }

    /// The arguments again, with their lengths in the layer's units, if any has a unit. So are the distances of `layout`
    /// afterwards. What a [`GlobeJob`](super::job::GlobeJob) takes stays in metres.
    pub(crate) fn in_layer_units(
        &self,
        options: &Options,
        layout: &mut Arrangement,
    ) -> Result<Option<Arguments>, Failure> {
        if !any_unit(options) {
            return Ok(None);
        }
        let mut arguments =
            Arguments::of(options.globe.typed.clone()).map_err(|error| Failure::usage(error.to_string()))?;
        let is_for_job = |flag| matches!(self.gauge, Yardstick::Degrees(_)) && has_unit(options, flag);
        let convert = |flag, value: &mut f64| {
            *value /= if has_unit(options, flag) { self.metres_per_unit() } else { 1.0 }
        };
        layout
            .distances
            .iter_mut()
            .for_each(|distance| *distance *= options.globe.distance_unit.unwrap_or(1.0));
        match &mut arguments.command {
            Command::Offset(offset) if !is_for_job("distance") => {
                offset
                    .distance
                    .iter_mut()
                    .chain(&mut layout.distances)
                    .for_each(|own| convert("distance", own));
            }
            Command::Simplify { tolerance, .. } if !is_for_job("tolerance") => {
                convert("tolerance", tolerance)
            }
            Command::Clean(clean) if !is_for_job("gap") => convert("gap", &mut clean.gap),
            _ => {}
        }
        arguments
            .options
            .flatness
            .iter_mut()
            .filter(|_| !is_for_job("distance"))
            .for_each(|own| convert("flatness", own));
        if has_unit(options, "epsilon") && self.metres_per_unit() != 1.0 {
            arguments.options.epsilon =
                Ratio::from_f64(nearest(options.epsilon.as_ref()) / self.metres_per_unit());
        }
        Ok(Some(arguments))
    }
}
