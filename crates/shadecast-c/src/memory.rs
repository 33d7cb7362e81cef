//! Reads and writes the host's memory. It copies, so that arrays and structures need no alignment.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ptr;

use bytemuck::Pod;
use windows::Win32::Foundation::E_OUTOFMEMORY;

use crate::result::{Failure, Result};

/// A matrix as columns, for column vectors. In memory that is the same as DirectXMath's rows for row vectors.
pub(crate) type Matrix = [[f32; 4]; 4];

/// No structure will grow to this many bytes, so a larger `struct_size` was never set.
const MOST_STRUCT_BYTES: usize = 1024;

/// Checks an output pointer. Call it before changing anything, so that a null one leaves no change behind.
pub(crate) fn output<'a, T>(place: Option<&'a mut MaybeUninit<T>>, name: &str) -> Result<&'a mut MaybeUninit<T>> {
    place.ok_or_else(|| Failure::null(name))
}

/// # Safety
/// `pointer` is null, or its text ends in a zero.
pub(crate) unsafe fn text(pointer: *const c_char, name: &str) -> Result<String> {
    if pointer.is_null() {
        return Err(Failure::null(name));
    }
    // SAFETY: the caller's promise. Settings are ASCII, so other bytes are in a comment, or are refused later.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned())
}

/// Copies a vector or a matrix from the host.
///
/// # Safety
/// `pointer` is null, or points at a whole `T`.
pub(crate) unsafe fn value<T: Pod>(pointer: *const f32, name: &str) -> Result<T> {
    if pointer.is_null() {
        return Err(Failure::null(name));
    }
    // SAFETY: the caller's promise, and any bytes are a `T`.
    Ok(unsafe { pointer.cast::<T>().read_unaligned() })
}

/// Copies `count` rows of `width` items. The rows start `stride` bytes apart, or with 0 have no gaps.
///
/// # Safety
/// `first` is null, or all those items can be read.
pub(crate) unsafe fn rows<T: Pod>(
    first: *const u8,
    [count, width]: [u32; 2],
    stride: usize,
    name: &str,
) -> Result<Vec<T>> {
    let (count, width, mut items) = (count as usize, width as usize, Vec::<T>::new());
    if count == 0 || width == 0 {
        return Ok(items);
    }
    if first.is_null() {
        return Err(Failure::null(name));
    }
    let row = width.saturating_mul(size_of::<T>());
    let stride = if stride == 0 { row } else { stride };
    if stride < row {
        return Err(Failure::invalid(format!("the stride of `{name}` is {stride} bytes, but each takes {row}")));
    }
    if isize::try_from(stride.saturating_mul(count)).is_err() {
        return Err(Failure::invalid(format!("`{name}` would be larger than all memory")));
    }
    let no_room = |_| Failure::new(E_OUTOFMEMORY, format!("there is no memory for a copy of `{name}`"));
    items.try_reserve_exact(count * width).map_err(no_room)?;
    // SAFETY: each row is the caller's to read, and goes to its own part of the room just reserved. They fill it.
    unsafe {
        for at in 0..count {
            ptr::copy_nonoverlapping(first.add(at * stride), items.as_mut_ptr().add(at * width).cast(), row);
        }
        items.set_len(count * width);
    }
    Ok(items)
}

/// # Safety
/// `first` is null, or is followed by `count` of `T`.
pub(crate) unsafe fn array<T: Pod>(first: *const u8, count: u32, name: &str) -> Result<Vec<T>> {
    // SAFETY: the caller's promise.
    unsafe { rows(first, [count, 1], 0, name) }
}

/// A structure that later versions may lengthen.
///
/// # Safety
/// It starts with its size as a `u32`, and has no padding. Any bytes are a valid value, and zero is each field's
/// default.
pub(crate) unsafe trait Growable: Sized {
    /// The structure's size in the first version that had it.
    const FIRST_SIZE: usize;
}

/// Implements [`Growable`], given the last field of the structure's first version. New fields follow that one.
macro_rules! growable {
    ($name:ty, $last:ident) => {
        // SAFETY: its fields are numbers and pointers, and the C tests compile the header with `-Wpadded`.
        unsafe impl $crate::memory::Growable for $name {
            const FIRST_SIZE: usize = {
                assert!(std::mem::offset_of!(Self, struct_size) == 0);
                std::mem::offset_of!(Self, $last) + $crate::memory::size_of_field(|it: &Self| &it.$last)
            };
        }
    };
}
pub(crate) use growable;

pub(crate) const fn size_of_field<T, Field>(_: fn(&T) -> &Field) -> usize {
    size_of::<Field>()
}

/// # Safety
/// `pointer` meets the conditions of [`read`].
unsafe fn stated_size<T: Growable>(pointer: *const T, name: &str) -> Result<usize> {
    if pointer.is_null() {
        return Err(Failure::null(name));
    }
    // SAFETY: every version starts with its size.
    let size = unsafe { pointer.cast::<u32>().read_unaligned() } as usize;
    if (T::FIRST_SIZE..=MOST_STRUCT_BYTES).contains(&size) && size.is_multiple_of(align_of::<T>()) {
        Ok(size)
    } else {
        Err(Failure::invalid(format!("`{name}->struct_size` is {size}: set it to the structure's sizeof")))
    }
}

/// Copies a host's structure. Fields that an older program lacks become zero. Fields that only a newer program has must
/// be zero, since they would be ignored.
///
/// # Safety
/// `pointer` is null, or points at as many bytes as its `struct_size` says.
pub(crate) unsafe fn read<T: Growable>(pointer: *const T, name: &str) -> Result<T> {
    // SAFETY: the caller's promise.
    let mut bytes: Vec<u8> = unsafe { array(pointer.cast(), stated_size(pointer, name)? as u32, name) }?;
    if bytes.iter().skip(size_of::<T>()).any(|byte| *byte != 0) {
        return Err(Failure::invalid(format!("`{name}` sets a field that needs a newer version of shadecast")));
    }
    bytes.resize(size_of::<T>(), 0);
    // SAFETY: there are as many bytes as a `T` has, and any will do.
    Ok(unsafe { bytes.as_ptr().cast::<T>().read_unaligned() })
}

/// Writes the fields that the host's version of a structure has, except `struct_size`. Unknown ones become zero.
///
/// # Safety
/// `pointer` meets the conditions of [`read`], and its bytes can be written.
pub(crate) unsafe fn fill<T: Growable>(pointer: *mut T, name: &str, make: impl FnOnce() -> Result<T>) -> Result {
    // SAFETY: the caller's promise.
    let size = unsafe { stated_size(pointer, name) }?;
    let (value, start, shared) = (make()?, size_of::<u32>(), size.min(size_of::<T>()));
    let (from, to) = ((&raw const value).cast::<u8>(), pointer.cast::<u8>());
    // SAFETY: `shared` bytes are within both structures, and `size` within the host's.
    unsafe {
        ptr::copy_nonoverlapping(from.add(start), to.add(start), shared - start);
        ptr::write_bytes(to.add(shared), 0, size - shared);
    }
    Ok(())
}

/// Refuses bits that this version gives no meaning to.
pub(crate) fn known_flags(flags: u32, known: u32, name: &str) -> Result {
    match flags & !known {
        0 => Ok(()),
        unknown => Err(Failure::invalid(format!("`{name}` has unknown bits: {unknown:#x}"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A structure that has gained a field, since no real one has yet.
    #[repr(C)]
    #[derive(Debug, PartialEq)]
    struct Grown {
        struct_size: u32,
        old: u32,
        new: u32,
    }
    growable!(Grown, old);

    #[test]
    fn a_program_from_before_a_field_neither_gives_nor_gets_it() {
        let mut words = [8, 5, 0xDEAD_u32];
        let pointer = words.as_mut_ptr().cast::<Grown>();
        // SAFETY: there are more than the 8 bytes stated.
        unsafe {
            assert_eq!(read(pointer, "it").unwrap(), Grown { struct_size: 8, old: 5, new: 0 });
            fill(pointer, "it", || Ok(Grown { struct_size: 0, old: 6, new: 7 })).unwrap();
        }
        assert_eq!(words, [8, 6, 0xDEAD]);
    }
}
