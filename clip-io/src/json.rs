//! Passes over the text of JSON that need not know what it means.

/// The bytes of JSON, each with whether it is outside all strings.
pub(crate) fn structure(json: &str) -> impl Iterator<Item = (u8, bool)> {
    let (mut in_string, mut escaped) = (false, false);
    json.bytes().map(move |byte| {
        in_string ^= byte == b'"' && !escaped;
        escaped = in_string && byte == b'\\' && !escaped;
        (byte, !in_string)
    })
}

/// The same JSON on one line.
pub(crate) fn compact(json: &str) -> String {
    let kept = structure(json).filter(|&(byte, outside)| !(outside && byte.is_ascii_whitespace()));
    String::from_utf8_lossy(&kept.map(|(byte, _)| byte).collect::<Vec<_>>()).into_owned()
}
