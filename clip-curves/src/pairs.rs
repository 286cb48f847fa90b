//! The pairs of boxes that overlap: a sweep from left to right within horizontal bands.

use kurbo::Rect;

#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) bounds: Rect,
    pub(crate) id: u32,
    /// A pair is wanted only if one of the two is fresh.
    pub(crate) is_fresh: bool,
}

/// Fewer boxes than this are swept as one band.
const FEW: usize = 256;

/// Visits each overlapping pair once, the lower id first, in an order that depends on the items alone.
pub(crate) fn for_each_pair<E>(
    items: &mut [Item],
    mut visit: impl FnMut(u32, u32) -> Result<(), E>,
) -> Result<(), E> {
    items.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    if items.len() < FEW {
        return sweep(items, |_| true, &mut visit);
    }
    let all = items.iter().fold(items[0].bounds, |all, item| all.union(item.bounds));
    let mean_height = items.iter().map(|item| item.bounds.height()).sum::<f64>() / items.len() as f64;
    // Bands three times as high as the mean box hold each box less than twice on average.
    let count = ((all.height() / (3.0 * mean_height)) as usize).clamp(1, items.len() / 16);
    let scale = count as f64 / all.height();
    let band_of = |y: f64| (((y - all.y0) * scale) as usize).min(count - 1);
    let mut bands = vec![Vec::new(); count];
    for item in items.iter() {
        bands[band_of(item.bounds.y0)..=band_of(item.bounds.y1)].iter_mut().for_each(|band| band.push(*item));
    }
    // A pair belongs to the band in which its overlap begins.
    let mut wanted = bands.iter().enumerate().filter(|(_, band)| band.iter().any(|item| item.is_fresh));
    wanted.try_for_each(|(number, band)| sweep(band, |bottom| band_of(bottom) == number, &mut visit))
}

fn sweep<E>(
    items: &[Item],
    owns: impl Fn(f64) -> bool,
    visit: &mut impl FnMut(u32, u32) -> Result<(), E>,
) -> Result<(), E> {
    for (at, a) in items.iter().enumerate() {
        for b in items[at + 1..].iter().take_while(|b| b.bounds.x0 <= a.bounds.x1) {
            let overlap = (b.bounds.y0 <= a.bounds.y1) & (a.bounds.y0 <= b.bounds.y1);
            if overlap & (a.is_fresh | b.is_fresh) && owns(a.bounds.y0.max(b.bounds.y0)) {
                visit(a.id.min(b.id), a.id.max(b.id))?;
            }
        }
    }
    Ok(())
}
