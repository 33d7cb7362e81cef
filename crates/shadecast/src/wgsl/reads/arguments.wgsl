// The counts of the screen pass's indirect dispatches. Only the kernel that writes them binds them.

@group(3) @binding(0) var<storage, read_write> arguments: array<u32>;

fn set_argument(index: u32, count: u32) {
    arguments[index] = count;
}
