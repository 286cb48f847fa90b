//! The default features: floating point, on plain arrays.

fn main() -> Result<(), polysweep::Error> {
    let parcel = [[0.0, 0.0], [40.0, 0.0], [40.0, 30.0], [0.0, 30.0]];
    let flood_zone = [[-10.0, -10.0], [50.0, -10.0], [-10.0, 50.0]];
    let at_risk = polysweep::intersection(&parcel, &flood_zone)?;
    println!("{} m² at risk: {at_risk:?}", at_risk.area());
    assert_eq!(at_risk.area(), 750.0);
    Ok(())
}
