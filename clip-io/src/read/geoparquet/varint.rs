//! Integers of varying length: seven bits in each byte, lowest first, and the eighth set in all but the last.

/// Takes one from the front.
pub(super) fn unsigned(rest: &mut &[u8]) -> Option<u64> {
    let last = rest.iter().take(10).position(|byte| byte & 0x80 == 0)?;
    let bytes = rest.split_off(..=last)?;
    Some(bytes.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
}

/// Takes one that counts 0, -1, 1, -2 and so on.
pub(super) fn signed(rest: &mut &[u8]) -> Option<i64> {
    unsigned(rest).map(|value| (value >> 1) as i64 ^ -((value & 1) as i64))
}
