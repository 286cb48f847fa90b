//! The feature `kernel-exact`: results are rationals, and chain with no loss.

use polysweep::{Engine, Exact, ExactKernel};

fn main() -> Result<(), polysweep::Error> {
    let [a, b] = [[[0, 0], [1, 1], [0, 1]], [[1, 0], [-1, 1], [-1, 0]]]
        .map(|ring| ring.map(|point| point.map(Exact::from)));
    let engine = Engine::new(ExactKernel::new());
    let both = engine.intersection(&a, &b)?;
    println!("{both:?}");
    let third: Exact = "1/3".parse()?;
    assert!(both.to_vec()[0][0].contains(&[third.clone(), third]));
    assert_eq!(engine.exact_area(&both), "1/12".parse()?);
    Ok(())
}
