//! The feature `kernel-fixed`: every vertex of a result is on the grid of the number type.

use polysweep::fixed::types::I16F16;
use polysweep::{Engine, FixedKernel, Mapped};

fn main() -> Result<(), polysweep::Error> {
    let plate = [[0, 0], [10, 0], [10, 10], [0, 10]];
    let notch = [[5, 7], [8, 11], [2, 11]];

    let whole = Engine::new(FixedKernel::<i32>::new()).difference(&plate, &notch)?;
    println!("in whole numbers: {whole:?}");
    assert!(whole.to_vec()[0][0].contains(&[7, 10]));

    let [plate, notch] =
        [&plate[..], &notch[..]].map(|ring| Mapped::new(ring, |&value: &i32| I16F16::from_num(value)));
    let fine = Engine::new(FixedKernel::<I16F16>::new()).difference(&plate, &notch)?;
    println!("in 16.16 bits:    {fine:?}");
    assert!(fine.to_vec()[0][0].contains(&[7.25, 10.0].map(I16F16::from_num)));
    Ok(())
}
