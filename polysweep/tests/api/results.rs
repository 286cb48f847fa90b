//! What can be asked of a result, and done with it next.

use polysweep::{Engine, Error, F64Kernel, FixedKernel, Keep, Locator, Monitor, Region};

use crate::{engine, rectangle, square};

/// A square with a hole, and a rectangle.
fn two_polygons() -> Region<f64> {
    polysweep::repair(&[square(0.0, 4.0), square(1.0, 2.0), rectangle(5.0, 1.0, 7.0, 6.0)]).unwrap()
}

#[test]
fn bounds_are_the_least_and_greatest_coordinates() {
    let region = two_polygons();
    assert_eq!(region.bounds(), Some([[0.0, 0.0], [7.0, 6.0]]));
    assert_eq!(region.get(1).unwrap().bounds(), [[5.0, 1.0], [7.0, 6.0]]);
    assert_eq!(polysweep::faces([&region]).unwrap().bounds(), region.bounds());
    assert_eq!(Region::<f64>::default().bounds(), None);
}

#[test]
fn flat_buffers_hold_the_rings_in_order() {
    let region = two_polygons();
    assert_eq!(region.points(), region.to_vec().concat().concat());
    assert!(region.ring_offsets().eq([0, 4, 8, 12]) && region.polygon_offsets().eq([0, 2, 3]));
    let empty = Region::<f64>::default();
    assert!(empty.ring_offsets().eq([0]) && empty.polygon_offsets().eq([0]));
}

#[test]
fn list_of_regions_is_their_union() {
    let regions = [two_polygons(), polysweep::repair(&square(1.0, 6.0)).unwrap(), Region::default()];
    let all = polysweep::union(&regions[0], &regions[1]).unwrap();
    assert_eq!(polysweep::repair(&regions).unwrap(), all);
    assert_eq!(polysweep::repair(&regions[..]).unwrap(), all);
    assert_eq!(polysweep::repair(&regions.to_vec()).unwrap(), all);
    assert_eq!(polysweep::repair(&regions.each_ref()).unwrap(), all);
    assert!(polysweep::repair(&regions[..0]).unwrap().is_empty());
}

#[test]
fn engine_measures_area_in_its_unit_and_far_from_zero() {
    let in_quarters = Engine::new(FixedKernel::<i32>::with_unit("1/4".parse().unwrap()).unwrap());
    let region = in_quarters.repair(&[[0, 0], [8, 0], [0, 8]]).unwrap();
    assert_eq!((in_quarters.area(&region), region.area()), (2.0, 32.0));

    let (wide, far) = (Engine::new(FixedKernel::<i64>::new()), i64::MAX - 3);
    assert_eq!(wide.area(&wide.repair(&[[far, far], [far + 3, far], [far, far + 3]]).unwrap()), 4.5);
}

#[test]
fn owning_locator_gives_back_polygons_and_clips_lines() {
    let of_faces = Locator::for_faces(engine(), &polysweep::faces([two_polygons()]).unwrap());
    let locators: [Locator<'static, F64Kernel>; 2] = [Locator::new(engine(), two_polygons()), of_faces];
    for locator in locators {
        let index = locator.polygon_at(&[6.0, 2.0]).unwrap().unwrap();
        assert_eq!(locator.polygon(index).unwrap().area(), 10.0);
        assert!(locator.polygon(2).is_none());
        assert_eq!(locator.clip_lines([[[-1.0, 1.5], [9.0, 1.5]]], Keep::Inside).unwrap().len(), 3);
    }
}

#[test]
fn hole_needs_a_diagonal_below_it_and_one_above() {
    let sections = engine().sections(&two_polygons()).unwrap();
    assert!(sections.iter().map(|section| section.polygon_index()).eq([0, 0, 1]));
    assert!(engine().sections(&Region::default()).unwrap().is_empty());
}

#[test]
fn sections_can_be_cancelled() {
    let monitor = Monitor::new();
    monitor.cancel();
    assert_eq!(engine().with_monitor(monitor).sections(&two_polygons()), Err(Error::Cancelled));
}
