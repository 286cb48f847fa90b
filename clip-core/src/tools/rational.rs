//! A private kernel that holds any other kernel's values, and anything built from them, exactly.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::{Estimate, Kernel, Ratio};

pub(crate) struct Rational;

#[derive(Clone, Debug)]
pub(crate) struct Value {
    estimate: Estimate,
    /// Absent if the estimate is exact.
    ratio: Option<Arc<Ratio>>,
}

impl Value {
    pub(crate) fn of<K: Kernel>(kernel: &K, value: &K::Scalar) -> Self {
        let estimate = kernel.estimate(value);
        Self { estimate, ratio: (!estimate.is_exact()).then(|| Arc::new(kernel.exact(value).into())) }
    }

    pub(crate) fn to_ratio(&self) -> Ratio {
        self.ratio.as_deref().cloned().unwrap_or_else(|| Ratio::of(self.estimate.nearest()))
    }
}

impl From<Ratio> for Value {
    fn from(ratio: Ratio) -> Self {
        let estimate = ratio.estimate();
        Self { estimate, ratio: (!estimate.is_exact()).then(|| Arc::new(ratio)) }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.estimate.compare(other.estimate).or_else(|| match (&self.ratio, &other.ratio) {
            (Some(a), Some(b)) if Arc::ptr_eq(a, b) => Some(Ordering::Equal),
            _ => Some(self.to_ratio().cmp(&other.to_ratio())),
        })
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Kernel for Rational {
    type Scalar = Value;
    type Exact = Ratio;

    fn estimate(&self, value: &Value) -> Estimate {
        value.estimate
    }

    fn exact(&self, value: &Value) -> Ratio {
        value.to_ratio()
    }

    fn nearest(&self, value: &Ratio) -> Option<Value> {
        Some(value.clone().into())
    }

    fn cell(&self, value: &Value) -> [Ratio; 2] {
        [value.to_ratio(), value.to_ratio()]
    }

    fn spacing(&self, _: f64) -> f64 {
        0.0
    }
}
