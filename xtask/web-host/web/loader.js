// Runs the tests, and watches what the library asks of WebGPU. The library's labels start with "shadecast".

/** Runs a test by its name, and says how it went. */
async function runTest(name) {
    const tests = await import("./host.js");
    await tests.default();
    return tests[name]().then((facts) => `passed: ${facts}`, (why) => `failed: ${why}`);
}

const live = new Set();
let created = 0;
let refuses = () => false;
/** The open error scopes, innermost last. */
const scopes = [];

const spy = {
    created: () => created,
    live: () => [...live].map((resource) => resource.label).sort(),
    liveMapBytes() {
        const bytes = { depth32float: 4, depth24plus: 4, depth16unorm: 2, rg8unorm: 2, r8unorm: 1 };
        const maps = [...live].filter((map) => map.format in bytes && map.usage & GPUTextureUsage.RENDER_ATTACHMENT);
        return maps.reduce((sum, map) => sum + map.width * map.height * map.depthOrArrayLayers * bytes[map.format], 0);
    },
    refuseTextures(refused, mostTexels) {
        refuses = ({ label, size }) => label === refused && size.width * size.height > mostTexels;
    },
    nextTask: () => new Promise((resolve) => setTimeout(resolve, 10)),
};

function wrap(type, method, wrapper) {
    const original = type.prototype[method];
    type.prototype[method] = function (...given) {
        return wrapper.call(this, original.bind(this), ...given);
    };
}

wrap(GPUDevice, "pushErrorScope", (push, filter) => {
    scopes.push({ filter });
    push(filter);
});
wrap(GPUDevice, "popErrorScope", (pop) => {
    const { error } = scopes.pop();
    return pop().then((real) => error ?? real);
});

// A software driver does not run out of memory. This does what the spec has a device do then: it returns an invalid
// texture, and the error goes to the innermost scope that takes it.
wrap(GPUDevice, "createTexture", function (create, descriptor) {
    if (!refuses(descriptor)) {
        return create(descriptor);
    }
    this.pushErrorScope("validation");
    const invalid = create({ ...descriptor, mipLevelCount: 0 });
    this.popErrorScope();
    const error = new GPUOutOfMemoryError("there is no room");
    const scope = scopes.findLast(({ filter }) => filter === "out-of-memory");
    if (scope) {
        scope.error = error;
    } else {
        this.dispatchEvent(new GPUUncapturedErrorEvent("uncapturederror", { error }));
    }
    return invalid;
});

for (const [type, method] of [[GPUTexture, "createTexture"], [GPUBuffer, "createBuffer"], [GPUQuerySet, "createQuerySet"]]) {
    wrap(GPUDevice, method, (create, descriptor) => {
        const resource = create(descriptor);
        if (resource.label.startsWith("shadecast")) {
            live.add(resource);
            created += 1;
        }
        return resource;
    });
    wrap(type, "destroy", function (destroy) {
        live.delete(this);
        destroy();
    });
}

Object.assign(globalThis, { runTest, spy });
