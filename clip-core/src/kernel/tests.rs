//! Each filter's bound against exact arithmetic, on input so close to a tie that every tier is reached.

use std::cmp::Ordering;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::ball::Ball;
use super::determinants::{Homogeneous, turn, unit_scale, within_circle};
use super::shadow::{Shadow, resolution};
use super::words::Words;
use super::{Crossing, Estimate, Intersection, Kernel, Point, Ratio, Segment, shadow_of, sweep_order};

/// Rationals, with a count of how often the last tier is asked.
#[derive(Default)]
struct Plain(AtomicUsize);

impl Kernel for Plain {
    type Scalar = Ratio;
    type Exact = Ratio;

    fn estimate(&self, value: &Ratio) -> Estimate {
        value.estimate()
    }

    fn exact(&self, value: &Ratio) -> Ratio {
        self.0.fetch_add(1, Relaxed);
        value.clone()
    }

    fn nearest(&self, value: &Ratio) -> Option<Ratio> {
        Some(value.clone())
    }

    fn cell(&self, value: &Ratio) -> [Ratio; 2] {
        [value.clone(), value.clone()]
    }

    fn spacing(&self, _: f64) -> f64 {
        0.0
    }
}

/// Draws points at one scale, which are either all `f64`s or mostly not.
struct Drawer {
    state: u64,
    exponent: i16,
    offset: i128,
    in_f64: bool,
}

impl Drawer {
    fn new(seed: u64) -> Self {
        let mut drawer = Self {
            state: seed.wrapping_mul(0x2545_f491_4f6c_dd1d),
            exponent: 0,
            offset: 0,
            in_f64: !seed.is_multiple_of(3),
        };
        drawer.exponent = drawer.pick(&[0, 0, 0, 0, 0, 0, 0, -300, -490, -530, -1030, 490, 520]);
        drawer.offset = drawer.pick(&[0, 0, 0, 1, 1 << 20, 1 << 45]);
        drawer
    }

    fn bits(&mut self) -> u64 {
        self.state =
            self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        self.state >> 32
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.bits() as usize % choices.len()]
    }

    /// Between zero and one, with 64 bits.
    fn share(&mut self) -> Ratio {
        Ratio::from(i128::from(self.bits() << 32 | self.bits())).times_power_of_two(-64)
    }

    fn settle(&self, value: Ratio) -> Ratio {
        if self.in_f64 { Ratio::of(value.estimate().nearest()) } else { value }
    }

    fn point(&mut self) -> Point<Ratio> {
        [(); 2].map(|()| {
            let value = (self.share() - self.share()).times_power_of_two(self.pick(&[0, 0, 0, -3, -30]));
            self.settle((value + self.offset.into()).times_power_of_two(self.exponent))
        })
    }

    /// On the line through `a` and `b`, or off it by about what one of the tiers can just tell.
    fn near_line(&mut self, [a, b]: Segment<'_, Ratio>, share: &Ratio) -> Point<Ratio> {
        let depth = self.pick(&[2, 20, 44, 46, 50, 53, 56, 100, 104, 108, 200]);
        [0, 1].map(|axis| {
            let hair =
                (self.share() * self.pick(&[-1, 0, 1]).into()).times_power_of_two(self.exponent - depth);
            self.settle(a[axis].clone() + (b[axis].clone() - a[axis].clone()) * share.clone() + hair)
        })
    }

    /// An upward edge, and a point about it.
    fn edge_and_point(&mut self) -> [Point<Ratio>; 3] {
        let [a, b] = upward([self.point(), self.point()]);
        let share = self.share();
        let point = self.near_line([&a, &b], &share);
        [a, b, point]
    }

    /// Two upward edges that probably cross, half the time at a very small angle.
    fn edges(&mut self) -> [[Point<Ratio>; 2]; 2] {
        let ([a, b, through], share) = (self.edge_and_point(), self.share());
        let start = if self.pick(&[true, false]) { self.point() } else { self.near_line([&a, &b], &share) };
        let end = self.near_line([&start, &through], &Ratio::from(2));
        [[a, b], upward([start, end])]
    }
}

fn upward(mut ends: [Point<Ratio>; 2]) -> [Point<Ratio>; 2] {
    ends.sort_by(sweep_order);
    ends
}

fn size(value: Ratio) -> Ratio {
    value.clone().max(-value)
}

fn shadow([bottom, top]: Segment<'_, Ratio>) -> Shadow {
    Shadow { bottom: shadow_of(&Plain::default(), bottom), top: shadow_of(&Plain::default(), top) }
}

fn resolution_for<'a>(points: impl IntoIterator<Item = &'a Point<Ratio>>) -> f64 {
    resolution(
        points.into_iter().flatten().fold(0.0, |most, value| value.estimate().nearest().abs().max(most)),
    )
}

/// Counts of cases, which must all be large enough to mean something.
#[track_caller]
fn assert_all_reached<const N: usize>(counts: [u32; N]) {
    assert!(counts.iter().all(|&count| count >= 40), "{counts:?}");
}

#[test]
fn shadow_is_only_clear_of_a_point_that_is_well_to_that_side() {
    let mut counts = [0; 2];
    for seed in 0..6000 {
        let [a, b, point] = Drawer::new(seed).edge_and_point();
        let reach = resolution_for([&a, &b, &point]);
        let offset = shadow([&a, &b]).offset(shadow_of(&Plain::default(), &point), reach);
        counts[usize::from(offset.is_clear())] += 1;
        if offset.is_clear() && sweep_order(&a, &point) == sweep_order(&point, &b) {
            let leftward = turn(&Ratio::clone, [&a, &b], &point);
            assert_eq!(offset.is_right(), leftward.sign().is_lt(), "seed {seed}");
            // Rounding counts on all but an eighth of the reach.
            let length = size(b[0].clone() - a[0].clone()) + b[1].clone() - a[1].clone();
            assert!(size(leftward) >= length * Ratio::of(reach * 0.875), "seed {seed}");
        }
    }
    assert_all_reached(counts);
}

#[test]
fn orientation_is_exact_in_each_tier() {
    let mut counts = [0; 3];
    for seed in 0..8000 {
        let (kernel, [a, b, c]) = (Plain::default(), Drawer::new(seed).edge_and_point());
        assert_eq!(
            kernel.orientation(&a, &b, &c).sign(),
            turn(&Ratio::clone, [&a, &b], &c).sign(),
            "seed {seed}"
        );
        let is_clear =
            shadow([&a, &b]).offset(shadow_of(&kernel, &c), resolution_for([&a, &b, &c])).is_clear();
        counts[if kernel.0.into_inner() > 0 { 2 } else { usize::from(!is_clear) }] += 1;
    }
    assert_all_reached(counts);
}

#[test]
fn in_circle_is_exact_in_each_tier() {
    let mut counts = [0; 4];
    for seed in 0..1500 {
        // The corners of a turned box are on one circle, until they are rounded or one is moved by a hair.
        let (kernel, mut drawer) = (Plain::default(), Drawer::new(seed));
        let [a, b] = [drawer.point(), drawer.point()];
        let across = [a[1].clone() - b[1].clone(), b[0].clone() - a[0].clone()];
        let [c, d] =
            [&b, &a].map(|from| [0, 1].map(|axis| drawer.settle(from[axis].clone() + across[axis].clone())));
        let d = drawer.near_line([&d, &d], &Ratio::from(0));
        let truth = within_circle(&Ratio::clone, [&a, &b, &c, &d]).sign();
        assert_eq!(kernel.in_circle([&a, &b, &c], &d), truth, "seed {seed}");
        counts[(truth as isize + 1) as usize] += 1;
        counts[3] += u32::from(kernel.0.into_inner() > 0);
    }
    assert_all_reached(counts);
}

#[test]
fn crossing_is_enclosed_and_never_below_its_floor() {
    let mut counts = [0; 3];
    for seed in 0..6000 {
        let (kernel, edges) = (Plain::default(), Drawer::new(seed).edges());
        let [e, f] = edges.each_ref().map(<[_; 2]>::each_ref);
        let Intersection::Crossing(crossing) = kernel.intersection(e, f) else { continue };
        counts[usize::from(kernel.0.load(Relaxed) > 0)] += 1;
        let point = crossing.to_ratios(&kernel);
        assert_eq!([e, f].map(|edge| turn(&Ratio::clone, edge, &point).sign()), [Ordering::Equal; 2]);
        for (estimate, value) in crossing.estimate().into_iter().zip(point) {
            assert_eq!(estimate.nearest(), value.estimate().nearest(), "seed {seed}");
            let miss = size(Ratio::of(estimate.nearest()) + Ratio::of(estimate.rest()) - value);
            assert!(miss <= Ratio::of(estimate.error()), "seed {seed}");
        }
        let floor = shadow(e).crossing_floor(&shadow(f), resolution_for(edges.as_flattened()));
        assert!(floor <= crossing.shadow()[1], "seed {seed}");
        let spot = shadow(e).crossing(&shadow(f), resolution_for(edges.as_flattened()));
        assert!(
            !(0..2).any(|axis| (spot.at[axis] - crossing.shadow()[axis]).abs() > spot.error),
            "seed {seed}"
        );
        counts[2] += u32::from(floor > shadow(e).bottom[1].max(shadow(f).bottom[1]));
    }
    assert_all_reached(counts);
}

#[test]
fn crossings_of_moved_and_mirrored_edges_are_in_exact_order() {
    let mut counts = [0; 2];
    for seed in 0..3000 {
        let (kernel, mut drawer) = (Plain::default(), Drawer::new(seed));
        let edges = drawer.edges();
        // Rounding spoils many of the copies by a hair.
        let (axis, sign) = (drawer.pick(&[0, 0, 1]), Ratio::from(drawer.pick(&[-1, 1])));
        let shift = Ratio::from(drawer.pick(&[0, 1, 3])).times_power_of_two(drawer.exponent - 2);
        let copy = |mut point: Point<Ratio>| {
            point[axis] = drawer.settle(point[axis].clone() * sign.clone() + shift.clone());
            point
        };
        let copies = edges.clone().map(|edge| upward(edge.map(copy)));
        let crossings = [&edges, &copies].map(|[e, f]| Crossing::new(&kernel, e.each_ref(), f.each_ref()));
        let [Some(own), Some(other)] = crossings else { continue };
        let [[x, y], [other_x, other_y]] = [own, other].map(|crossing| crossing.to_ratios(&kernel));
        counts[usize::from(y == other_y)] += 1;
        assert_eq!(own.compare(&kernel, &other), (y, x).cmp(&(other_y, other_x)), "seed {seed}");
    }
    assert_all_reached(counts);
}

#[test]
fn middle_tiers_never_give_a_wrong_sign_up_to_degree_five() {
    let mut counts = [0; 4];
    for seed in 0..3000 {
        // A third edge all but through the crossing of two others.
        let (kernel, mut drawer) = (Plain::default(), Drawer::new(seed));
        let [[a, b], [c, d]] = drawer.edges();
        let Intersection::Crossing(crossing) = kernel.intersection([&a, &b], [&c, &d]) else { continue };
        let start = if seed % 2 == 0 { drawer.point() } else { c.clone() };
        let end = if seed % 4 == 1 {
            d.clone()
        } else {
            drawer.near_line([&start, &crossing.to_ratios(&kernel)], &2.into())
        };
        let scale = unit_scale(&kernel, &[&a, &b, &c, &d, &start, &end]);
        macro_rules! signs {
            ($lift:expr) => {{
                let (lift, third) = (&$lift, [&end, &start]);
                let [first, second] =
                    [[[&a, &b], [&c, &d]], [third, [&b, &a]]].map(|edges| Homogeneous::new(lift, edges));
                [
                    first.turn(lift, third),
                    first.beyond_other(lift, 0, &second),
                    first.beyond_other(lift, 1, &second),
                ]
                .map(|value| value.sign())
            }};
        }
        let balls = signs!(|value: &Ratio| Ball::new(value.estimate(), scale));
        let wides = signs!(|value: &Ratio| Words::<7>::new(value.estimate(), scale));
        for ((ball, wide), exact) in balls.into_iter().zip(wides).zip(signs!(Ratio::clone)) {
            assert!([ball, wide].into_iter().flatten().all(|sign| sign == exact), "seed {seed}");
            counts[usize::from(ball.is_some()) + 2 * usize::from(wide.is_some())] += 1;
        }
    }
    assert_all_reached(counts);
}

#[test]
fn ball_owns_up_to_what_a_sum_or_a_product_drops() {
    let ball = |value: f64| Ball::new(Estimate::exact(value), 1.0);
    let [large, one, small] = [70, 0, -70].map(|exponent| ball(super::power_of_two(exponent)));
    assert_eq!((large + one - (large + one)).sign(), Some(Ordering::Equal));
    // Both are positive, by a term that a pair of `f64`s cannot hold.
    let sum = large + one + small - (large + one);
    let product = (large + one) * (large + one) - large * (large + one + one);
    assert!([sum, product].iter().all(|value| value.sign().is_none_or(Ordering::is_gt)));
}

#[test]
fn estimates_only_order_what_they_can_tell_apart() {
    let mut counts = [0; 2];
    for seed in 0..2000 {
        let mut drawer = Drawer { in_f64: false, ..Drawer::new(seed) };
        let [x, y] = drawer.point();
        let a = [x * drawer.share(), y];
        let b = drawer.near_line([&a, &a], &0.into());
        let order = a[0].estimate().compare(b[0].estimate());
        assert!(order.is_none_or(|order| order == a[0].cmp(&b[0])), "seed {seed}");
        counts[usize::from(order.is_some())] += 1;
    }
    assert_all_reached(counts);
}
