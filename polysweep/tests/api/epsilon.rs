use polysweep::{Engine, F64Kernel};

use crate::{rectangle, square};

fn engine(epsilon: f64) -> Engine<F64Kernel> {
    Engine::new(F64Kernel::with_epsilon(epsilon).unwrap())
}

#[test]
fn squares_half_an_epsilon_apart_unite() {
    for b in
        [rectangle(1.005, 0.0, 2.0, 1.0), rectangle(1.005, 0.3, 2.0, 1.4), rectangle(1.005, 0.3, 2.0, 0.6)]
    {
        let union = engine(0.01).union(&square(0.0, 1.0), &b).unwrap();
        assert_eq!((union.len(), union.get(0).unwrap().holes().len()), (1, 0));
        assert!(union.get(0).unwrap().shell().contains(&b[1]), "a vertex with nothing near keeps its bits");
    }
}

#[test]
fn polygon_xor_its_jittered_copy_is_empty() {
    // From corners far apart, through a spacing of about epsilon, to many within one epsilon.
    for corners in [7, 100, 500, 600, 628, 700, 1300, 5000, 20_000] {
        let ring = |jitter: f64| -> Vec<_> {
            let corner = |at: u32| {
                let (at, angle) = (f64::from(at), std::f64::consts::TAU * f64::from(at) / f64::from(corners));
                [angle.cos() + jitter * (at * at).sin(), angle.sin() + jitter * (7.0 * at * at).cos()]
            };
            (0..corners).map(corner).collect()
        };
        assert_eq!(engine(0.01).xor(&ring(0.0), &ring(0.001)).unwrap().len(), 0, "{corners} corners");
    }
}

#[test]
fn chain_of_close_vertices_does_not_drag_a_boundary() {
    let mut comb: Vec<_> = (0..=200).map(|step| [f64::from(step) * 0.005, 0.0]).collect();
    comb.extend([[1.0, 1.0], [0.0, 1.0]]);
    let engine = engine(0.01);
    assert!((engine.area(engine.repair(&comb).unwrap().iter()) - 1.0).abs() < 0.01);
}

#[test]
fn thin_spike_collapses() {
    let spiked =
        [[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [3.0, 0.5], [1.5, 0.504], [1.0, 0.506], [1.0, 1.0], [0.0, 1.0]];
    let region = engine(0.01).repair(&spiked).unwrap();
    assert_eq!(region.to_vec(), [[[[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [1.0, 1.0], [0.0, 1.0]]]]);
}

#[test]
fn bad_epsilon_is_refused() {
    for epsilon in [-1e-300, f64::NAN, f64::INFINITY] {
        let message = F64Kernel::with_epsilon(epsilon).unwrap_err().to_string();
        assert_eq!(message, "the epsilon must be finite and not negative");
    }
}
