"""Writes one small store with each of zarr-python's options, and prints the rows that they all hold."""
import itertools
import json
import warnings

import numcodecs
import numpy as np
import xarray
import zarr
from zarr.codecs import BloscCodec, BytesCodec, Crc32cCodec, GzipCodec, ShardingCodec, TransposeCodec, ZstdCodec
from zarr.codecs import numcodecs as wrapped

warnings.simplefilter("ignore")
ROWS, SAMPLES = 50, ["a", "b", "é", "d"]
random = np.random.default_rng(7)
total = random.integers(0, 120, (ROWS, len(SAMPLES)))
total[8:16] = 0  # These chunks get no file.
total[16:24] = 7  # Nor do these, where 7 is the fill value.
ARRAYS = {
    "num_total_c": total,
    "num_modc": random.binomial(total, 0.5),
    "ref_position": np.arange(ROWS) * 2,
    "contig": np.repeat(["chr1", "X"], [32, ROWS - 32]),
    "strand": np.tile(["+", "-"], ROWS // 2),
    "sample_id": np.array(SAMPLES),
}
TURN = TransposeCodec(order=(1, 0))
cases = []


def write(label, version, refusal=None, of=("num_total_c", "num_modc"), dtype="<u2", **options):
    """`refusal` is a word that the refusal must hold. Without one, the store must be read."""
    path = f"{len(cases)}.zarr"
    group = zarr.open_group(path, mode="w", zarr_format=version)
    for name, values in ARRAYS.items():
        settings = {"chunks": (8, 4)[: values.ndim], "dtype": str if values.dtype.kind == "U" else "<u2"}
        if name in of:
            settings.update(options, dtype=dtype)
        group.create_array(name, shape=values.shape, **settings)[:] = values
        if name in of and not refusal:
            assert zarr.open_array(f"{path}/{name}")[:].astype(values.dtype).tolist() == values.tolist(), label
    cases.append({"label": f"v{version} {label}", "path": path, "refusal": refusal})


def write_types(version):
    for order, kind, size in itertools.product("<>", "ui", "1248"):
        endian = {"serializer": BytesCodec(endian="big")} if order == ">" and version == 3 else {}
        write(order + kind + size, version, dtype=order + kind + size, **endian)
    write("floats", version, "float32", dtype="f4")
    write("a fill value among the counts", version, "fill value", fill_value=7)
    write("a fill value that no count has", version, fill_value=999)
    write("a fill value of 64 bits", version, dtype="i8", fill_value=-1)
    for dtype in ["<U4", ">U4", "S4", str]:
        write(f"text {dtype}", version, of=["contig", "strand"], dtype=dtype)
        fill = b"chr1" if dtype == "S4" else "chr1"
        write(f"text {dtype} left to its fill value", version, of=["contig"], dtype=dtype, fill_value=fill)
    for chunks in [(1, 1), (7, 3), (100, 9)]:
        write(f"chunks {chunks}", version, chunks=chunks)


def write_v2():
    blosc = itertools.product(["lz4", "lz4hc", "blosclz", "zlib", "zstd"], [0, 1, 2])
    compressors = [numcodecs.Blosc(name, 5, shuffle) for name, shuffle in blosc]
    compressors += [None, numcodecs.Zlib(), numcodecs.GZip(), numcodecs.LZ4(), numcodecs.Zstd(checksum=True)]
    for compressor in compressors:
        write(repr(compressor), 2, compressors=compressor, chunks=(500, 4))
    for compressor in [numcodecs.BZ2(), numcodecs.LZMA()]:
        write(repr(compressor), 2, compressor.codec_id, compressors=compressor)
    write("no fill value", 2, fill_value=None)
    write("chunks in folders", 2, chunk_key_encoding={"name": "v2", "separator": "/"})
    scaled = numcodecs.FixedScaleOffset
    for order, (refusal, dtype, filters) in itertools.product("CF", [
        (None, "<u2", []),
        (None, ">u4", []),
        (None, "<u2", [numcodecs.Delta("<u2")]),
        (None, ">i8", [numcodecs.Delta(">i8")]),
        (None, "<u2", [numcodecs.Delta("<u2"), numcodecs.Shuffle(2)]),
        *[(None, "<u2", [numcodecs.Shuffle(size)]) for size in (1, 2, 4, 8)],
        (None, "<u2", [numcodecs.Zlib()]),
        (None, "<i4", [scaled(0, 10, "<i4", "<u2")]),
        (None, "<i4", [scaled(50, 1, "<i4", "|i1")]),
        ("fixedscaleoffset", "<i2", [scaled(0, 270, "<i2", "<u4")]),
        ("delta", "<i4", [numcodecs.Delta("<i4", "<i2")]),
        (None, "<u2", [numcodecs.Delta("<i2")]),
        ("delta", "<u2", [numcodecs.Shuffle(2), numcodecs.Delta("<u2")]),
        ("astype", "<u2", [numcodecs.AsType("<i2", "<u2")]),
        ("crc32", "<u2", [numcodecs.CRC32()]),
        ("fletcher32", "<u2", [numcodecs.Fletcher32()]),
    ]):
        write(f"{order} {dtype} {filters}", 2, refusal, dtype=dtype, order=order, filters=filters)


def write_v3():
    for shards in [None, (16, 4)]:
        for compressors in [
            None, GzipCodec(), ZstdCodec(checksum=True), [ZstdCodec(), Crc32cCodec()], [Crc32cCodec(), GzipCodec()],
            *[BloscCodec(cname="lz4", shuffle=shuffle) for shuffle in ("noshuffle", "shuffle", "bitshuffle")],
            wrapped.Zlib(), wrapped.LZ4(), wrapped.Blosc(), wrapped.Shuffle(), wrapped.Shuffle(elementsize=2),
        ]:
            write(f"{compressors} in {shards}", 3, compressors=compressors, shards=shards, chunks=(8, 2))
        for refusal, filters in [
            (None, [TURN]),
            (None, [TransposeCodec(order=(0, 1))]),
            (None, [wrapped.Delta(dtype="<u2")]),
            ("transpose", [TURN, TURN]),
            ("transpose", [TURN, wrapped.Delta(dtype="<u2")]),
            ("astype", [wrapped.AsType(encode_dtype="<i2", decode_dtype="<u2")]),
        ]:
            write(f"{filters} in {shards}", 3, refusal, filters=filters, shards=shards, chunks=(8, 2))
        write(f"bz2 in {shards}", 3, "bz2", compressors=wrapped.BZ2(), shards=shards)
        for name, separator in itertools.product(["default", "v2"], "./"):
            write(f"keys {name} {separator} in {shards}", 3, shards=shards, chunk_key_encoding={"name": name, "separator": separator})
    write("text in shards", 3, of=["contig", "strand"], dtype=str, shards=(16,))

    def sharded(label, refusal, inner={}, **options):
        write(label, 3, refusal, serializer=ShardingCodec(chunk_shape=(2, 2), **inner), **{"compressors": None, "chunks": (4, 4), **options})

    sharded("the index first", None, {"index_location": "start"})
    sharded("an index with no checksum", None, {"index_codecs": [BytesCodec()]})
    sharded("a big-endian index", None, {"index_codecs": [BytesCodec(endian="big"), Crc32cCodec()]})
    sharded("shards transposed to no effect", None, filters=[TransposeCodec(order=(0, 1))])
    sharded("transposed shards", "transpose", filters=[TURN])
    sharded("compressed shards", "zstd", compressors="auto")
    sharded("shards in shards", "sharding_indexed", {"codecs": [ShardingCodec(chunk_shape=(1, 1))]})


def write_with_xarray(version):
    for refusal, encoding in [
        (None, {"scale_factor": 1, "add_offset": 0}),
        (None, {"_FillValue": 999}),
        ("scale_factor", {"scale_factor": 0.5}),
        ("add_offset", {"add_offset": -10}),
        ("fill value", {"_FillValue": 7}),
        ("fill value", {"missing_value": 7}),
    ]:
        axes = lambda name: ("pos", "sample_id") if name.startswith("num_") else name if name == "sample_id" else "pos"
        dataset = xarray.Dataset({name: (axes(name), values.astype(float) if values.ndim == 2 else values) for name, values in ARRAYS.items()})
        path = f"{len(cases)}.zarr"
        dataset.to_zarr(path, zarr_format=version, encoding={"num_modc": {"dtype": "u2"}, "num_total_c": {"dtype": "u2", **encoding}})
        cases.append({"label": f"v{version} xarray {encoding}", "path": path, "refusal": refusal})


for version in (2, 3):
    write_types(version)
    write_with_xarray(version)
write_v2()
write_v3()
rows = [
    [contig, position, position + 1, "C", 1, strand, *np.stack([mods, valids], 1).flat]
    for valids, mods, position, contig, strand in zip(*list(ARRAYS.values())[:5])
]
print(json.dumps({"cases": cases, "rows": [" ".join(map(str, row)) for row in rows]}))
