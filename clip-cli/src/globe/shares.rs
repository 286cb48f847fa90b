//! The true share that each piece of an overlay has of its features, in place of that in the plane.

use clip_io::{FileNumber, Layer};
use polysweep::globe::GeoFigure;

use super::Survey;
use super::figures::{AnyLayer, of_geometry};
use crate::args::Measure;
use crate::failure::Failure;
use crate::outcome::Product;
use crate::records::Portion;

/// Shares that agree this closely differ only by rounding, and that in the plane has the less of it.
const ROUNDING: f64 = 1e-13;

impl Survey {
    /// The true area of each figure, and the true length of its lines.
    pub(super) fn sizes(&self, figures: &[GeoFigure]) -> Result<Vec<[f64; 2]>, Failure> {
        let lines = |figure: &GeoFigure| {
            let mut lines = GeoFigure::new();
            lines.lines.clone_from(&figure.lines);
            lines
        };
        let lengths = self.measure(&Vec::from_iter(figures.iter().map(lines)), Measure::Length, true)?;
        Ok(self.measure(figures, Measure::Area, true)?.into_iter().zip(lengths).map(Into::into).collect())
    }

    pub(crate) fn correct_shares<N: FileNumber>(&self, product: &mut Product<N>) -> Result<(), Failure> {
        self.correct_shares_of(&self.wholes, product)
    }

    /// The sizes of the features in a part of each layer, if shares are to be corrected.
    pub(crate) fn wholes_of(&self, parts: &[Layer]) -> Result<Vec<Vec<[f64; 2]>>, Failure> {
        parts.iter().take(self.wholes.len()).map(|part| self.sizes(&part.figures())).collect()
    }

    pub(crate) fn correct_shares_of<N: FileNumber>(
        &self,
        wholes: &[Vec<[f64; 2]>],
        product: &mut Product<N>,
    ) -> Result<(), Failure> {
        let (Product::Records(records), false) = (product, wholes.is_empty()) else { return Ok(()) };
        let pieces = Vec::from_iter((0..records.len()).map(|row| of_geometry(&records.geometry(row, None))));
        self.correct(wholes, &pieces, records.origins.as_deref_mut().unwrap_or_default())
    }

    fn correct(
        &self,
        wholes: &[Vec<[f64; 2]>],
        pieces: &[GeoFigure],
        origins: &mut [Vec<Option<Portion>>],
    ) -> Result<(), Failure> {
        let sizes = self.sizes(pieces)?;
        for (origins, wholes) in origins.iter_mut().zip(wholes) {
            for (origin, size) in origins.iter_mut().zip(&sizes) {
                // A piece that is all of its feature, or counts for nothing of it, does so on the globe too.
                let Some((feature, share)) = origin.as_mut().filter(|(_, share)| ![0.0, 1.0].contains(share))
                else {
                    continue;
                };
                let by = usize::from(size[0] == 0.0);
                let own = size[by] / wholes[*feature][by];
                if size[by] > 0.0 && own.is_finite() && (own / *share - 1.0).abs() > ROUNDING {
                    *share = own;
                }
            }
        }
        Ok(())
    }
}
