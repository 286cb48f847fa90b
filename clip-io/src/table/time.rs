//! Days and times as files hold them: in the Gregorian calendar, with an offset from UTC at most, and no zones.

use std::fmt;

const SECOND: i64 = 1_000_000_000;
const DAY: i64 = 86_400 * SECOND;

/// The calendar repeats after 400 years, which have this many days.
const CYCLE: i64 = 146_097;

/// The days from 1 March of the year 0 to 1970. Years that start in March end with their leap day.
const EPOCH: i64 = 719_468;

/// A day. It is shown as `2024-02-29`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(i32);

impl Date {
    /// The day with this month and day of the month, both from 1, if there is one.
    pub fn new(year: i32, month: u8, day: u8) -> Option<Self> {
        let (years, months) = (i64::from(year) - i64::from(month < 3), (i64::from(month) + 9) % 12);
        let leap_days = years.div_euclid(4) - years.div_euclid(100) + years.div_euclid(400);
        let days = 365 * years + leap_days + (153 * months + 2) / 5 + i64::from(day) - 1 - EPOCH;
        Some(Self(days.try_into().ok()?)).filter(|date| date.year_month_day() == (year, month, day))
    }

    /// The day so many days after 1 January 1970.
    pub fn from_days(days: i32) -> Self {
        Self(days)
    }

    /// The days since 1 January 1970.
    pub fn days(self) -> i32 {
        self.0
    }

    /// The year, and the month and the day from 1.
    pub fn year_month_day(self) -> (i32, u8, u8) {
        let days = i64::from(self.0) + EPOCH;
        let (cycles, days) = (days.div_euclid(CYCLE), days.rem_euclid(CYCLE));
        let years = (days - days / 1460 + days / 36_524 - days / (CYCLE - 1)) / 365;
        let days = days - (365 * years + years / 4 - years / 100);
        // From March on, every five months have 153 days.
        let months = (5 * days + 2) / 153;
        let year = 400 * cycles + years + i64::from(months >= 10);
        (year as i32, ((months + 2) % 12 + 1) as u8, (days - (153 * months + 2) / 5 + 1) as u8)
    }

    /// Reads `2024-02-29` or `2024/02/29`.
    pub fn parse(text: &str) -> Option<Self> {
        let [_, _, _, _, first @ (b'-' | b'/'), _, _, second, _, _] = *text.as_bytes() else { return None };
        let [year, month, day] = [0..4, 5..7, 8..10].map(|range| digits(text.get(range)?));
        Self::new(year? as i32, month? as u8, day? as u8).filter(|_| first == second)
    }
}

/// A time of day. It is shown as `13:05:00`, with three, six or nine decimals if it needs them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i64);

impl Time {
    /// The time so many nanoseconds after midnight, if that is within the day.
    pub fn from_nanoseconds(nanoseconds: i64) -> Option<Self> {
        (0..DAY).contains(&nanoseconds).then_some(Self(nanoseconds))
    }

    /// The nanoseconds since midnight.
    pub fn nanoseconds(self) -> i64 {
        self.0
    }

    /// Reads `13:05`, `13:05:00` or `13:05:00.25`.
    pub fn parse(text: &str) -> Option<Self> {
        let (clock, decimals) = text.split_once('.').filter(|cut| cut.0.len() == 8).unwrap_or((text, "0"));
        let mut parts =
            clock.split(':').map(|part| digits(part).filter(|&count| part.len() == 2 && count < 60));
        let seconds = 3600 * parts.next()?? + 60 * parts.next()?? + parts.next().unwrap_or(Some(0))?;
        let fraction = digits(decimals)? * 10_i64.pow(9 - decimals.len() as u32);
        Self::from_nanoseconds(seconds * SECOND + fraction).filter(|_| parts.next().is_none())
    }
}

/// A day and a time as a clock showed them, and how far that clock was ahead of UTC, if that is known. It is
/// shown as `2024-02-29T13:05:00`, and then `Z` or an offset such as `+05:30`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DateTime {
    date: Date,
    time: Time,
    offset: Option<i16>,
}

impl DateTime {
    /// The offset is in minutes.
    pub fn new(date: Date, time: Time, offset: Option<i16>) -> Self {
        Self { date, time, offset }
    }

    /// The moment so many nanoseconds after 1970 began in UTC, or with no offset on the clock itself.
    pub fn from_nanoseconds(nanoseconds: i128, offset: Option<i16>) -> Option<Self> {
        let local = nanoseconds.checked_add(offset_nanoseconds(offset))?;
        let date = Date(local.div_euclid(DAY.into()).try_into().ok()?);
        Some(Self { date, time: Time(local.rem_euclid(DAY.into()) as i64), offset })
    }

    /// The inverse of [`DateTime::from_nanoseconds`], by which moments are put in order.
    pub fn nanoseconds(self) -> i128 {
        i128::from(self.date.0) * i128::from(DAY) + i128::from(self.time.0) - offset_nanoseconds(self.offset)
    }

    /// The day on the clock.
    pub fn date(self) -> Date {
        self.date
    }

    /// The time on the clock.
    pub fn time(self) -> Time {
        self.time
    }

    /// The minutes by which the clock is ahead of UTC.
    pub fn offset(self) -> Option<i16> {
        self.offset
    }

    /// Reads a date, `T` or a space, a time, and perhaps `Z`, `+05`, `+0530` or `+05:30`.
    pub fn parse(text: &str) -> Option<Self> {
        let (date, rest) = text.split_at_checked(10)?;
        let (date, rest) = (Date::parse(date)?, rest.strip_prefix(['T', ' '])?);
        let (time, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
        let offset = match zone {
            "" => None,
            "Z" => Some(0),
            _ => {
                let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_at_checked(2)?;
                let minutes = if minutes.is_empty() { "00" } else { minutes.trim_start_matches(':') };
                let minutes = Time::parse(&format!("{hours}:{minutes}"))?.0 / (60 * SECOND);
                Some(if zone.starts_with('-') { -minutes } else { minutes } as i16)
            }
        };
        Some(Self { date, time: Time::parse(time)?, offset })
    }
}

fn offset_nanoseconds(offset: Option<i16>) -> i128 {
    i128::from(offset.unwrap_or(0)) * i128::from(60 * SECOND)
}

/// The value of one to nine digits.
fn digits(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| text.len() <= 9 && text.bytes().all(|byte| byte.is_ascii_digit()))
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.year_month_day();
        write!(f, "{year:04}-{month:02}-{day:02}")
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (seconds, fraction) = (self.0 / SECOND, self.0 % SECOND);
        write!(f, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)?;
        match fraction {
            0 => Ok(()),
            _ if fraction % 1_000_000 == 0 => write!(f, ".{:03}", fraction / 1_000_000),
            _ if fraction % 1000 == 0 => write!(f, ".{:06}", fraction / 1000),
            _ => write!(f, ".{fraction:09}"),
        }
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}", self.date, self.time)?;
        match self.offset {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(offset) => {
                let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
                write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}
