//! Gives results the Z and M of what they were made of.

use polysweep::layers::Heights;
use polysweep::{Error, Kernel, divided};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::CallResult;
use crate::job::watched;
use crate::options::{CallSettings, with_engine};
use crate::ragged::integers;
use crate::wkb::{Packed, WkbHeader, magnitude, write};

/// The `Origin` of `_heights.py`: geometries in groups, and the group that each result is made of, or −1.
#[derive(FromPyObject)]
pub(crate) struct HeightOrigin(Packed, PyBackedBytes, PyBackedBytes, bool);

/// The heights of each group, and whether it has Z and M.
fn groups(HeightOrigin(layer, groups, ..): &HeightOrigin) -> CallResult<Vec<(Heights, [bool; 2])>> {
    let mut all = Vec::<(Heights, [bool; 2])>::new();
    for (row, group) in integers(groups).enumerate().filter(|&(row, _)| layer.1[row].is_some()) {
        all.resize_with(all.len().max(group + 1), Default::default);
        let (heights, channels) = &mut all[group];
        let (_, header) = layer.row(row, Some(heights))?;
        *channels = [0, 1].map(|at| channels[at] || header.channels[at]);
    }
    Ok(all)
}

/// Each result with Z and M, or `None` if its origins have neither.
#[pyfunction]
pub(crate) fn carry(
    py: Python<'_>,
    results: Packed,
    origins: Vec<HeightOrigin>,
    settings: CallSettings,
) -> PyResult<Vec<Option<Vec<u8>>>> {
    watched(py, |monitor| {
        let (read, sources) = (results.read()?, origins.iter().map(groups).collect::<CallResult<Vec<_>>>()?);
        // A grid that the input chose is no coarser than one for all origins.
        let largest = || {
            origins
                .iter()
                .filter_map(|own| Some(magnitude(&[&own.0.read().ok()?])))
                .fold(magnitude(&[&read]), f64::max)
        };
        let reach: CallResult<f64> = with_engine!(settings, monitor, magnitude: largest(), |engine| {
            Ok(divided::reach(engine.kernel()) + engine.kernel().spacing(0.0) / 2.0)
        });
        let (reach, chosen) =
            (reach?, Vec::from_iter(origins.iter().map(|own| Vec::from_iter(integers(&own.2)))));
        let lifted = |row: usize| {
            if monitor.is_cancelled() {
                return Err(Error::Cancelled.into());
            }
            let own =
                (0..origins.len()).filter_map(|at| Some((sources[at].get(chosen[at][row])?, origins[at].3)));
            let channels = [0, 1].map(|at| own.clone().any(|(group, decides)| decides && group.1[at]));
            let heights = Vec::from_iter(own.map(|(group, _)| &group.0));
            let lift = |path: &[[f64; 2]]| Heights::carry(&heights, path, reach);
            let is_lifted = channels != [false; 2] && results.1[row].is_some();
            Ok(is_lifted
                .then(|| write(&read.rows[row], WkbHeader { channels, ..read.headers[row] }, Some(&lift))))
        };
        (0..read.rows.len()).map(lifted).collect()
    })
}
