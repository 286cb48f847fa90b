//! Well-known text of version 1, which a `.prj` holds. It names projections in its own ways, so only those that
//! [`methods`](super::methods) lists pass. Esri's dialect and the OGC's are read, and the OGC's is written.

mod read;
mod write;

pub(super) use self::read::read;
pub(super) use self::write::write;
use super::node::WktNode;

/// How version 1 says that Mercator's formulas are those of a sphere, though the datum's figure is not.
const ON_SPHERE: &str = "+proj=merc +a=6378137 +b=6378137";

/// The numbers of `TOWGS84`. Their codes follow each other, from [`FIRST_SHIFT_CODE`].
const SHIFTS: [&str; 7] = [
    "X-axis translation",
    "Y-axis translation",
    "Z-axis translation",
    "X-axis rotation",
    "Y-axis rotation",
    "Z-axis rotation",
    "Scale difference",
];
const FIRST_SHIFT_CODE: u16 = 8605;

pub(super) fn is_version_1(node: &WktNode<'_>) -> bool {
    node.is("GEOGCS PROJCS GEOCCS LOCAL_CS COMPD_CS")
}
