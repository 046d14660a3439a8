// The glue between Python and libhuffzip, on the stable ABI of 3.10. `engine.py` says what each
// call does, and `_native.pyi` has the signatures. All but the shortest release the GIL.
//
// No format here has a '#': with the headers of 3.13 that compiles to a call that older ones
// refuse.
#include <Python.h>
#include <stdatomic.h>
#ifndef _WIN32
#include <sys/resource.h>
#endif

#include "../../libhuffzip/layers/sample.h"
#include "../../libhuffzip/stream/buffers.h"

// Py_buffer joined the stable ABI only in 3.11. This older call is in it for good, though newer
// headers omit it.
#if PY_VERSION_HEX >= 0x030d0000
PyAPI_FUNC(int) PyObject_AsReadBuffer(PyObject *object, const void **data, Py_ssize_t *size);
#elif defined(__GNUC__)
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif

// Our own memoryview keeps the bytes in place, whatever other threads do to their owner. A target
// is all or part of a result of `allocate`.
struct span {
    PyObject *view;
    uint8_t *data;
    size_t size;
};

// A converter for "O&". The parser calls it again with no object if a later argument fails.
static int to_span(PyObject *object, void *address) {
    struct span *span = address;
    const void *data;
    Py_ssize_t size;
    if (object) {
        if (!(span->view =
                  PyBytes_CheckExact(object) ? Py_NewRef(object) : PyMemoryView_FromObject(object)))
            return 0;
        if (PyObject_AsReadBuffer(span->view, &data, &size) == 0) {
            span->data = (uint8_t *)data;
            span->size = (size_t)size;
            return Py_CLEANUP_SUPPORTED;
        }
    }
    Py_CLEAR(span->view);
    return 0;
}

static int to_kernels(PyObject *object, void *address) {
    const struct kernels *kernels = kernel_set((size_t)PyLong_AsLong(object));
    if (!kernels) {
        PyErr_SetString(PyExc_ValueError, "no such kernel set");
        return 0;
    }
    *(const struct kernels **)address = kernels;
    return 1;
}

// Releases a call's spans, of which the second may be null, and passes its result on.
static PyObject *finish(PyObject *result, struct span *source, struct span *target) {
    Py_DECREF(source->view);
    if (target)
        Py_DECREF(target->view);
    return result;
}

static PyObject *wrong_size(void) {
    PyErr_SetString(PyExc_ValueError, "a buffer has the wrong size");
    return NULL;
}

static PyObject *raise_status(enum status status) {
    static const char *const causes[] = {
        [NO_ROOM] = "it does not fit",
        [PAST_THE_END] = "a block runs past the end of its chunk",
        [INVALID_HEADER] = "a block's header is invalid",
        [INVALID_TABLE] = "a block's table of code lengths is invalid",
        [NO_CODEWORD] = "a block has a bit that leads to no codeword",
        [INVALID_PADDING] = "a block's padding is not zero",
        [INVALID_RANKS] = "its ranks do not add up to the chunk",
        [INVALID_STARTS] = "its starting points are invalid",
        [INVALID_BITMAP] = "a bitmap does not fit its stream",
        [INVALID_MATCHES] = "its matches do not add up to the chunk",
        [PARAMETERS_PAST_THE_END] = "the model's parameters run past the end of the chunk",
        [INVALID_NUMBER] = "a number in the model's parameters is invalid",
        [INVALID_ELEMENTS] = "its element shape is invalid",
        [INVALID_RECORDS] = "its record shape is invalid",
        [INVALID_PACKING] = "a plane's packing is invalid",
        [INVALID_INTEGERS] = "a column of integers is invalid",
        [INVALID_INDEX] = "an index lies outside its table",
        [INVALID_COLUMNS] = "its templates and columns do not fit together",
        [TOO_MANY_STREAMS] = "its streams are too many or too long",
        [STREAMS_TOO_LONG] = "its streams are too long",
        [BYTES_LEFT] = "it has bytes after its last block",
    };
    if (status == NO_MEMORY)
        return PyErr_NoMemory();
    if (status == SCHEME_FAILED) {
        if (!PyErr_Occurred())
            PyErr_SetString(PyExc_ValueError,
                            "the scheme's lengths are not those of a prefix code");
        return NULL;
    }
    PyObject *errors = PyImport_ImportModule("huffzip.errors");
    PyObject *damaged = errors ? PyObject_GetAttrString(errors, "DamagedError") : NULL;
    if (damaged)
        PyErr_SetString(damaged, causes[status]);
    Py_XDECREF(damaged);
    Py_XDECREF(errors);
    return NULL;
}

static PyObject *list_of(const uint32_t *numbers, unsigned count) {
    PyObject *list = PyList_New(count);
    for (unsigned i = 0; list && i < count; i++) {
        PyObject *number = PyLong_FromUnsignedLong(numbers[i]);
        if (!number || PyList_SetItem(list, i, number) < 0)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *kernel_names(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    Py_ssize_t count = 0;
    while (kernel_set((size_t)count))
        count++;
    PyObject *names = PyTuple_New(count);
    for (Py_ssize_t i = 0; names && i < count; i++) {
        PyObject *name = PyUnicode_FromString(kernel_set((size_t)i)->name);
        if (!name || PyTuple_SetItem(names, i, name) < 0)
            Py_CLEAR(names);
    }
    return names;
}

// Lends a new `bytes` out for writing, so that a result need not be copied into one. It lives as
// long as any view of it, and `bytes(room)` gives it back.
struct room {
    PyObject base;
    PyObject *bytes;
};

// Py_buffer and its slot, which the limited API declares only from 3.11 on. 3.10 has the same.
enum { GET_BUFFER_SLOT = 1 };
struct buffer {
    void *data;
    PyObject *owner;
    Py_ssize_t size, item_size;
    int read_only, dimensions;
    const char *format;
    Py_ssize_t *shape, *strides, *suboffsets;
    void *internal;
};

static int lend_room(struct room *room, struct buffer *view, int Py_UNUSED(flags)) {
    *view = (struct buffer){PyBytes_AsString(room->bytes),
                            Py_NewRef((PyObject *)room),
                            PyBytes_Size(room->bytes),
                            1,
                            0,
                            1,
                            "B",
                            &view->size,
                            &view->item_size,
                            NULL,
                            NULL};
    return 0;
}

static PyObject *room_bytes(PyObject *room, PyObject *Py_UNUSED(arguments)) {
    return Py_NewRef(((struct room *)room)->bytes);
}

static void free_room(struct room *room) {
    PyObject *type = (PyObject *)Py_TYPE((PyObject *)room);
    Py_XDECREF(room->bytes);
    PyObject_Free(room);
    Py_DECREF(type);
}

static PyMethodDef room_methods[] = {{"__bytes__", room_bytes, METH_NOARGS, NULL}, {0}};
static PyType_Slot room_slots[] = {
    {GET_BUFFER_SLOT, lend_room}, {Py_tp_methods, room_methods}, {Py_tp_dealloc, free_room}, {0}};
static PyType_Spec room_spec = {"huffzip.engines._native.Room", sizeof(struct room), 0,
                                Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, room_slots};
static PyObject *room_type;

// A writable view of `size` new bytes, which begin at `*data`.
static PyObject *new_room(size_t size, uint8_t **data) {
    struct room *room = PyObject_New(struct room, (PyTypeObject *)room_type);
    PyObject *view = NULL;
    if (room && (room->bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)size))) {
        prefer_huge_pages(*data = (uint8_t *)PyBytes_AsString(room->bytes), size);
        view = PyMemoryView_FromObject((PyObject *)room);
    }
    Py_XDECREF((PyObject *)room);
    return view;
}

static PyObject *allocate(PyObject *Py_UNUSED(module), PyObject *argument) {
    Py_ssize_t size = PyLong_AsSsize_t(argument);
    uint8_t *data;
    return size >= 0 ? new_room((size_t)size, &data) : PyErr_Occurred() ? NULL : wrong_size();
}

// One call into the library, during which this thread has let the GIL go.
struct call {
    struct workspace work;
    PyThreadState *thread;
    PyObject *choose_lengths; // a scheme that is written in Python
};

// The scratch memory of the last call, for the next: the system takes a tenth of a call's time to
// clear and map new pages.
static _Atomic(struct scratch *) spare_scratch;
static size_t most_kept;

// Under a limit on addresses, buffers of the wrong sizes could crowd out those that a call needs.
static size_t room_to_spare(void) {
#ifndef _WIN32
    struct rlimit all, data;
    if (getrlimit(RLIMIT_AS, &all) || all.rlim_cur != RLIM_INFINITY ||
        getrlimit(RLIMIT_DATA, &data) || data.rlim_cur != RLIM_INFINITY)
        return 0;
#endif
    return 64 << 20;
}

static void begin(struct call *call, const struct kernels *kernels) {
    open_workspace(&call->work, kernels);
    call->work.first = atomic_exchange(&spare_scratch, NULL);
    call->thread = PyEval_SaveThread();
}

// Returns whether the call succeeded, and otherwise sets an exception.
static bool end(struct call *call) {
    give_back(&call->work, &call->work.first);
    trim_scratch(&call->work, most_kept);
    call->work.first = atomic_exchange(&spare_scratch, call->work.first);
    close_workspace(&call->work);
    PyEval_RestoreThread(call->thread);
    return all_is_well(&call->work) || raise_status(call->work.status);
}

static bool call_scheme(void *context, const uint32_t *weights, unsigned count, uint8_t *lengths) {
    struct call *call = context;
    PyEval_RestoreThread(call->thread);
    PyObject *chosen = PyObject_CallFunction(call->choose_lengths, "(N)", list_of(weights, count));
    bool valid = chosen && PyList_Size(chosen) == (Py_ssize_t)count;
    for (unsigned i = 0; valid && i < count; i++) {
        PyObject *item = PyList_GetItem(chosen, i);
        long length = item ? PyLong_AsLong(item) : 0;
        valid = 1 <= length && length <= LONGEST_CODEWORD;
        lengths[i] = (uint8_t)length;
    }
    Py_XDECREF(chosen);
    call->thread = PyEval_SaveThread();
    return valid;
}

// None stands for Huffman's scheme, which needs no Python.
static struct scheme scheme_of(struct call *call) {
    return call->choose_lengths == Py_None ? huffman_scheme : (struct scheme){call_scheme, call};
}

static bool is_chunk(const struct span *span) {
    return (span->size > 0 && span->size <= LARGEST_CHUNK) || wrong_size();
}

static int to_model(PyObject *object, void *address) {
    size_t number = PyLong_AsSize_t(object);
    *(enum model_number *)address = (enum model_number)number;
    return number < MODELS || wrong_size();
}

struct order {
    enum model_number model;
    struct recipe recipe;
};

// From a `Recipe`. Each model checks its own fields.
static int to_order(PyObject *object, void *address) {
    struct order *order = address;
    struct recipe *recipe = &order->recipe;
    PyObject *model, *fields;
    unsigned stride, lead, promise, par;
    if (!PyArg_ParseTuple(object, "OIIISII", &model, &recipe->level, &stride, &lead, &fields,
                          &promise, &par) ||
        !(model = PyTuple_GetItem(model, 1)) || !to_model(model, &order->model))
        return 0;
    recipe->stride = stride, recipe->lead = lead, recipe->promise = promise;
    recipe->field_count = (size_t)PyBytes_Size(fields);
    if (recipe->field_count > WIDEST_RECORD || !all_models[order->model]->write)
        return wrong_size() != NULL;
    memcpy(recipe->fields, PyBytes_AsString(fields), recipe->field_count);
    return 1;
}

static PyObject *encode_or_measure(PyObject *arguments, bool measuring) {
    const struct kernels *kernels;
    struct span chunk, body = {0};
    struct order order;
    struct call call;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O", to_kernels, &kernels, to_span, &chunk, to_order,
                          &order, &call.choose_lengths))
        return NULL;
    size_t room = largest_body(chunk.size);
    if (!is_chunk(&chunk) ||
        (!measuring && !(body.view = new_room(room + WRITER_SLACK, &body.data))))
        return finish(NULL, &chunk, NULL);
    struct scheme scheme = scheme_of(&call);
    struct writer writer = {&call.work, &scheme, .body = body.data, .room = room};
    uint64_t digest = 0;
    begin(&call, kernels);
    encode_chunk(&writer, order.model, &order.recipe, chunk.data, chunk.size,
                 measuring ? NULL : &digest);
    PyObject *result = NULL;
    Py_ssize_t size = (Py_ssize_t)writer.size;
    if (end(&call))
        result = measuring ? Py_BuildValue("nK", size, (unsigned long long)writer.payload_bits)
                           : Py_BuildValue("InNK", writer.model, (Py_ssize_t)chunk.size,
                                           PySequence_GetSlice(body.view, 0, size),
                                           (unsigned long long)digest);
    return finish(result, &chunk, measuring ? NULL : &body);
}

static PyObject *encode(PyObject *Py_UNUSED(module), PyObject *arguments) {
    return encode_or_measure(arguments, false);
}

static PyObject *measure(PyObject *Py_UNUSED(module), PyObject *arguments) {
    return encode_or_measure(arguments, true);
}

static PyObject *decode(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    enum model_number model;
    struct span body, chunk;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&", to_kernels, &kernels, to_model, &model, to_span,
                          &body, to_span, &chunk))
        return NULL;
    if (!is_chunk(&chunk))
        return finish(NULL, &body, &chunk);
    struct call call;
    begin(&call, kernels);
    uint64_t digest = decode_chunk(&call.work, model, body.data, body.size, chunk.data, chunk.size);
    return finish(end(&call) ? PyLong_FromUnsignedLongLong(digest) : NULL, &body, &chunk);
}

static PyObject *propose(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    enum model_number number;
    struct span chunk;
    struct recipe recipe = {.stride = 1};
    Py_ssize_t element_size;
    int forced;
    if (!PyArg_ParseTuple(arguments, "O&O&O&Inp", to_kernels, &kernels, to_model, &number, to_span,
                          &chunk, &recipe.level, &element_size, &forced))
        return NULL;
    if (!is_chunk(&chunk))
        return finish(NULL, &chunk, NULL);
    struct call call;
    const struct model *model = all_models[number];
    struct request request = {(size_t)element_size, forced};
    begin(&call, kernels);
    bool found =
        !model->propose || model->propose(&call.work, chunk.data, chunk.size, request, &recipe);
    if (!end(&call) || !found)
        return finish(PyErr_Occurred() ? NULL : Py_NewRef(Py_None), &chunk, NULL);
    PyObject *fields =
        PyBytes_FromStringAndSize((char *)recipe.fields, (Py_ssize_t)recipe.field_count);
    return finish(Py_BuildValue("IINII", (unsigned)recipe.stride, (unsigned)recipe.lead, fields,
                                (unsigned)recipe.promise, (unsigned)recipe.par),
                  &chunk, NULL);
}

static PyObject *probe(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    struct span chunk;
    struct order order;
    unsigned expected, target;
    if (!PyArg_ParseTuple(arguments, "O&O&O&II", to_kernels, &kernels, to_span, &chunk, to_order,
                          &order, &expected, &target))
        return NULL;
    const struct model *model = all_models[order.model];
    if (!is_chunk(&chunk) || !model->probe)
        return finish(PyErr_Occurred() ? NULL : Py_NewRef(Py_None), &chunk, NULL);
    struct call call;
    begin(&call, kernels);
    bool verdict =
        model->probe(&call.work, chunk.data, chunk.size, &order.recipe, expected, target);
    return finish(end(&call) ? PyBool_FromLong(verdict) : NULL, &chunk, NULL);
}

static PyObject *compress(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    struct span data;
    unsigned level;
    if (!PyArg_ParseTuple(arguments, "O&O&I", to_kernels, &kernels, to_span, &data, &level))
        return NULL;
    size_t room = huffzip_compress_bound(data.size), size;
    uint8_t *frame = PyMem_Malloc(room);
    if (!frame)
        return finish(PyErr_NoMemory(), &data, NULL);
    struct call call;
    begin(&call, kernels);
    compress_buffer(&call.work, data.data, data.size, level, frame, room, &size);
    PyObject *result =
        end(&call) ? PyBytes_FromStringAndSize((char *)frame, (Py_ssize_t)size) : NULL;
    PyMem_Free(frame);
    return finish(result, &data, NULL);
}

static PyObject *decompress(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    struct span data;
    Py_ssize_t limit;
    uint64_t claimed;
    if (!PyArg_ParseTuple(arguments, "O&O&n", to_kernels, &kernels, to_span, &data, &limit))
        return NULL;
    if (huffzip_original_size(data.data, data.size, &claimed) != HUFFZIP_OK ||
        claimed > (size_t)limit)
        return finish(Py_NewRef(Py_None), &data, NULL);
    PyObject *original = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)claimed);
    if (!original)
        return finish(NULL, &data, NULL);
    uint8_t *output = (uint8_t *)PyBytes_AsString(original);
    size_t size;
    struct call call;
    begin(&call, kernels);
    prefer_huge_pages(output, (size_t)claimed);
    huffzip_status status =
        decompress_buffer(&call.work, data.data, data.size, output, (size_t)claimed, &size);
    call.work.status = SUCCESS; // the parser will say what is wrong, and where
    end(&call);
    if (status == HUFFZIP_OK && size == claimed)
        return finish(original, &data, NULL);
    Py_DECREF(original);
    return finish(Py_NewRef(Py_None), &data, NULL);
}

static PyObject *decode_stream(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    struct span blocks, stream;
    if (!PyArg_ParseTuple(arguments, "O&O&O&", to_kernels, &kernels, to_span, &blocks, to_span,
                          &stream))
        return NULL;
    struct call call;
    struct reader reader = {&call.work, blocks.data, blocks.size};
    begin(&call, kernels);
    take_stream(&reader, stream.data, stream.size, NULL);
    return finish(end(&call) ? PyLong_FromSize_t(blocks.size - reader.left) : NULL, &blocks,
                  &stream);
}

static PyObject *judge_text(PyObject *Py_UNUSED(module), PyObject *argument) {
    struct span data = {0};
    return to_span(argument, &data)
               ? finish(PyBool_FromLong(is_text(data.data, data.size)), &data, NULL)
               : NULL;
}

static PyObject *count(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    struct span data;
    uint32_t counts[256];
    if (!PyArg_ParseTuple(arguments, "O&O&", to_kernels, &kernels, to_span, &data))
        return NULL;
    if (data.size > LARGEST_BLOCK)
        return finish(wrong_size(), &data, NULL);
    kernels->count(data.data, data.size, NULL, counts);
    return finish(list_of(counts, 256), &data, NULL);
}

static PyObject *hash(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const struct kernels *kernels;
    struct span data;
    unsigned long long seed;
    if (!PyArg_ParseTuple(arguments, "O&O&K", to_kernels, &kernels, to_span, &data, &seed))
        return NULL;
    return finish(PyLong_FromUnsignedLongLong(hash_of(kernels, data.data, data.size, seed)), &data,
                  NULL);
}

// Copies into a target from `at` on, and returns where that ends.
static PyObject *copy(PyObject *Py_UNUSED(module), PyObject *arguments) {
    enum { QUICK = 16 * 1024 }; // copied sooner than another thread could take the GIL
    struct span source, target;
    Py_ssize_t at;
    if (!PyArg_ParseTuple(arguments, "O&O&n", to_span, &source, to_span, &target, &at))
        return NULL;
    if ((size_t)at > target.size || source.size > target.size - (size_t)at)
        return finish(wrong_size(), &source, &target);
    PyThreadState *thread = source.size > QUICK ? PyEval_SaveThread() : NULL;
    memcpy(target.data + at, source.data, source.size);
    if (thread)
        PyEval_RestoreThread(thread);
    return finish(PyLong_FromSize_t((size_t)at + source.size), &source, &target);
}

static PyMethodDef functions[] = {
    {"kernel_names", kernel_names, METH_NOARGS, NULL},
    {"encode", encode, METH_VARARGS, NULL},
    {"decode", decode, METH_VARARGS, NULL},
    {"measure", measure, METH_VARARGS, NULL},
    {"propose", propose, METH_VARARGS, NULL},
    {"probe", probe, METH_VARARGS, NULL},
    {"compress", compress, METH_VARARGS, NULL},
    {"decompress", decompress, METH_VARARGS, NULL},
    {"decode_stream", decode_stream, METH_VARARGS, NULL},
    {"is_text", judge_text, METH_O, NULL},
    {"count", count, METH_VARARGS, NULL},
    {"hash", hash, METH_VARARGS, NULL},
    {"allocate", allocate, METH_O, NULL},
    {"copy", copy, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "huffzip.engines._native",
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__native(void) {
    most_kept = room_to_spare();
    if (!room_type)
        room_type = PyType_FromSpec(&room_spec);
    PyObject *module = room_type ? PyModule_Create(&definition) : NULL;
    if (module && PyModule_AddIntMacro(module, MODELS) < 0)
        Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
    if (module) // calls share only the spare scratch, which is atomic
        PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED);
#endif
    return module;
}
