//! What a stored value means: Parquet's logical types, as the values of a table.

use parquet::basic::{ConvertedType as Old, LogicalType, TimeUnit, Type as Physical};
use parquet::schema::types::Type;

use super::leaf::Stored;
use crate::read::fault::Fault;
use crate::table::{ColumnType, Date, DateTime, Time, Value};

/// The Julian day on which 1970 began, and the nanoseconds of a day.
const JULIAN_1970: i128 = 2_440_588;
const DAY: i128 = 86_400_000_000_000;

const MILLISECOND: i64 = 1_000_000;
const MICROSECOND: i64 = 1000;

/// The widest decimals in use have 32 bytes, which hold 76 digits.
const MAX_DECIMAL_BYTES: usize = 32;
const MAX_DECIMAL_PLACES: usize = 76;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// The value is what is stored.
    Plain(ColumnType),
    Unsigned,
    Float16,
    Uuid,
    Decimal {
        places: usize,
    },
    /// A `unit` is in nanoseconds.
    Time {
        unit: i64,
    },
    Timestamp {
        unit: i64,
        is_utc: bool,
    },
}

impl Meaning {
    /// The meaning of a leaf's values. The crate gives a logical type its old name too, if it has one.
    pub(super) fn of(leaf: &Type) -> Self {
        let unit = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => MILLISECOND,
            TimeUnit::MICROS => MICROSECOND,
            TimeUnit::NANOS => 1,
        };
        let info = leaf.get_basic_info();
        Self::Plain(match (info.logical_type_ref(), info.converted_type(), leaf.get_physical_type()) {
            (Some(LogicalType::Timestamp(stamp)), ..) => {
                return Self::Timestamp { unit: unit(&stamp.unit), is_utc: stamp.is_adjusted_to_u_t_c };
            }
            (Some(LogicalType::Time(time)), ..) => return Self::Time { unit: unit(&time.unit) },
            (Some(LogicalType::Float16), ..) => return Self::Float16,
            (Some(LogicalType::Uuid), ..) => return Self::Uuid,
            (_, Old::TIMESTAMP_MILLIS, _) => return Self::Timestamp { unit: MILLISECOND, is_utc: true },
            (_, Old::TIMESTAMP_MICROS, _) => return Self::Timestamp { unit: MICROSECOND, is_utc: true },
            (_, Old::TIME_MILLIS, _) => return Self::Time { unit: MILLISECOND },
            (_, Old::TIME_MICROS, _) => return Self::Time { unit: MICROSECOND },
            (_, Old::DECIMAL, _) => {
                return Self::Decimal { places: leaf.get_scale().unsigned_abs() as usize };
            }
            (_, Old::UINT_32 | Old::UINT_64, _) => return Self::Unsigned,
            (Some(LogicalType::Unknown), ..) | (_, Old::UTF8 | Old::ENUM, _) => ColumnType::Text,
            (_, Old::JSON, _) => ColumnType::Json,
            (_, Old::DATE, _) => ColumnType::Date,
            (_, Old::INT_8 | Old::UINT_8 | Old::INT_16, _) => ColumnType::Int16,
            (.., Physical::BOOLEAN) => ColumnType::Bool,
            (.., Physical::INT32) => ColumnType::Int32,
            (.., Physical::INT64) => ColumnType::Int64,
            (.., Physical::INT96) => ColumnType::DateTime,
            (.., Physical::FLOAT) => ColumnType::Float32,
            (.., Physical::DOUBLE) => ColumnType::Float64,
            (.., Physical::BYTE_ARRAY | Physical::FIXED_LEN_BYTE_ARRAY) => ColumnType::Binary,
        })
    }

    pub(super) fn column_type(self) -> ColumnType {
        match self {
            Self::Plain(kind) => kind,
            Self::Unsigned | Self::Decimal { places: 0 } => ColumnType::Int64,
            Self::Float16 => ColumnType::Float32,
            Self::Uuid => ColumnType::Text,
            Self::Decimal { .. } => ColumnType::Float64,
            Self::Time { .. } => ColumnType::Time,
            Self::Timestamp { .. } => ColumnType::DateTime,
        }
    }

    pub(super) fn value(self, stored: Stored<'_>) -> Result<Value, Fault> {
        let value = match (self, stored) {
            (_, Stored::Bool(flag)) => Some(flag.into()),
            (_, Stored::Float32(number)) => Some(number.into()),
            (_, Stored::Float64(number)) => Some(number.into()),
            (Self::Unsigned, Stored::Int32(whole)) => Some(whole.cast_unsigned().into()),
            (Self::Plain(ColumnType::Date), Stored::Int32(days)) => Some(Date::from_days(days).into()),
            (_, Stored::Int32(whole)) => self.of_integer(whole.into()),
            (_, Stored::Int64(whole)) => self.of_integer(whole),
            (_, Stored::Int96(&[low, high, day])) => {
                let time = i128::from(high) << 32 | i128::from(low);
                DateTime::from_nanoseconds((i128::from(day) - JULIAN_1970) * DAY + time, None)
                    .map(Value::from)
            }
            (_, Stored::Int96(_)) => None,
            (_, Stored::Bytes(bytes)) => self.of_bytes(bytes),
        };
        value.ok_or_else(|| Fault::new("a value is out of the range of its type"))
    }

    fn of_integer(self, whole: i64) -> Option<Value> {
        match self {
            Self::Unsigned => Some(whole.cast_unsigned().into()),
            Self::Decimal { places } => decimal(&whole.to_be_bytes(), places),
            Self::Time { unit } => Time::from_nanoseconds(whole.checked_mul(unit)?).map(Value::from),
            Self::Timestamp { unit, is_utc } => {
                let nanoseconds = i128::from(whole) * i128::from(unit);
                DateTime::from_nanoseconds(nanoseconds, is_utc.then_some(0)).map(Value::from)
            }
            _ => Some(whole.into()),
        }
    }

    fn of_bytes(self, bytes: &[u8]) -> Option<Value> {
        match self {
            Self::Plain(kind @ (ColumnType::Text | ColumnType::Json)) => {
                Some(Value::from_text(&String::from_utf8_lossy(bytes), kind))
            }
            Self::Decimal { places } => decimal(bytes, places),
            Self::Float16 => Some(float16(u16::from_le_bytes(bytes.try_into().ok()?)).into()),
            Self::Uuid => {
                let digits = format!("{:032x}", u128::from_be_bytes(bytes.try_into().ok()?));
                Some([0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &digits[group]).join("-").into())
            }
            _ => Some(bytes.into()),
        }
    }
}

/// A sign, five bits of exponent and ten of fraction.
fn float16(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff);
    let size = match i32::from(bits >> 10 & 0x1f) {
        0 => fraction * 2_f64.powi(-24),
        0x1f if fraction == 0.0 => f64::INFINITY,
        0x1f => f64::NAN,
        exponent => (1024.0 + fraction) * 2_f64.powi(exponent - 25),
    };
    if bits >> 15 == 0 { size } else { -size }
}

/// A big-endian integer in two's complement, with its point moved. If no float prints as it, it keeps its digits.
fn decimal(bytes: &[u8], places: usize) -> Option<Value> {
    if bytes.len() > MAX_DECIMAL_BYTES || places > MAX_DECIMAL_PLACES {
        return None;
    }
    // The size of a negative number is its complement and one.
    let is_negative = *bytes.first()? >= 0x80;
    let mut digits = Vec::new();
    for (at, &byte) in bytes.iter().enumerate() {
        let mut carry =
            if is_negative { u32::from(!byte) + u32::from(at + 1 == bytes.len()) } else { byte.into() };
        for digit in &mut digits {
            carry += 256 * *digit;
            (*digit, carry) = (carry % 10, carry / 10);
        }
        while carry > 0 {
            digits.push(carry % 10);
            carry /= 10;
        }
    }
    digits.resize(digits.len().max(places + 1), 0);
    let mut text = String::from(if is_negative { "-" } else { "" });
    text.extend(digits.iter().rev().filter_map(|&digit| char::from_digit(digit, 10)));
    if places == 0 {
        return Value::from_json(&text);
    }
    text.insert(text.len() - places, '.');
    let (number, short) = (text.parse::<f64>().ok()?, text.trim_end_matches('0').trim_end_matches('.'));
    Some(if number.to_string() == short { number.into() } else { Value::Json(short.into()) })
}
