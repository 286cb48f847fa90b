//! Bridges the notches that are too narrow for a round offset to enter.
//!
//! ```text
//!      .-~~~-.-~~~-.      the true front: arcs around a and b
//!
//!    ----a       b----    the bridge a-b is offset in place of a-v-b
//!          \   /
//!            v
//! ```
//!
//! Both ends of a bridge are vertices of the input. So a point at the distance `r` from a bridge of length `l` is within
//! `√(r² + l²/4)` of the input, however many vertices lie under the bridge: errors do not add up.

use crate::brush::Brush;
use crate::circuit::{CircuitLeg, FrontCircuit};
use crate::joins::{Turn, slack};

/// A turn whose sine is below this is not certain to be an inner one.
const STRAIGHT: f64 = 1e-12;

/// What lies under a bridge is covered too, if that is no longer than the radius.
#[inline]
pub(crate) fn longest_bridge(radius: f64, flatness: f64) -> f64 {
    let slack = slack(flatness / radius);
    radius * (2.0 * (slack * (2.0 + slack)).sqrt()).min(1.0)
}

pub(crate) fn fill_notches(circuit: &mut FrontCircuit<'_>, brush: &Brush) {
    if !circuit.is_round || circuit.is_tapered {
        return;
    }
    let (count, radius) = (circuit.stations.len(), circuit.stations[0].radius);
    let longest = longest_bridge(radius, brush.flatness);
    let is_tight_notch = |before: &CircuitLeg, after: &CircuitLeg| {
        let turn = Turn::new(before.heading, after.heading);
        // At the tip of a cusp, the chords of two curves may have changed sides.
        let doubt = if turn.cos < 0.0 { brush.doubt } else { 0.0 };
        turn.sin < -(STRAIGHT + doubt) && 2.0 * radius * turn.tan_half() > before.length.min(after.length)
    };
    // The stations up to `last` are kept so far.
    let mut last = 0;
    for next in 1..=count {
        let station = circuit.stations[if next < count { next } else { 0 }];
        while last > 0 && is_tight_notch(&circuit.stations[last - 1].leg, &circuit.stations[last].leg) {
            let bridge = circuit.leg(&circuit.stations[last - 1], &station);
            if !(bridge.length > 0.0 && bridge.length <= longest) {
                break;
            }
            last -= 1;
            circuit.stations[last].leg = bridge;
        }
        if next < count {
            last += 1;
            circuit.stations[last] = station;
        }
    }
    circuit.stations.truncate(last + 1);
}
