//! Takes a GLB file apart.

const HEADER: usize = 12;
const CHUNK_HEADER: usize = 8;

/// The JSON and the binary chunk of a GLB file. Any other file is all JSON.
pub(super) fn split(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>), String> {
    if !bytes.starts_with(b"glTF") {
        return Ok((bytes, None));
    }
    let (Some(version), Some(length)) = (word(bytes, 4), word(bytes, 8)) else {
        return Err("the file is cut short, inside its GLB header".to_owned());
    };
    if version != 2 {
        return Err(format!("it is glTF {version}, and only glTF 2 is supported"));
    }
    let mut rest = bytes
        .get(HEADER..length.max(HEADER))
        .ok_or_else(|| format!("the file is cut short: it has {} of its {length} bytes", bytes.len()))?;

    let (mut json, mut binary) = (None, None);
    while let (Some(length), Some((header, body))) = (word(rest, 0), rest.split_at_checked(CHUNK_HEADER)) {
        let (chunk, after) = body
            .split_at_checked(length)
            .ok_or_else(|| format!("a GLB chunk is cut short: it has {} of its {length} bytes", body.len()))?;
        match &header[4..] {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = binary.or(Some(chunk)),
            _ => {}
        }
        rest = after;
    }
    Ok((json.ok_or("the GLB file has no JSON chunk")?, binary))
}

fn word(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}
