"""Writes one table with each option of pyarrow, pandas and Polars, and prints its rows."""
import itertools
import json

import numpy as np
import polars
import pyarrow as pa
import pyarrow.feather

ROWS = 30_000  # A column of 64-bit numbers then spans several of LZ4's blocks.
random = np.random.default_rng(3)
valid = random.integers(0, 120, ROWS)
TEXTS = ["chrom", "name", "strand", "gene"]
columns = {
    "chrom": np.repeat(["2", "a_contig_with_a_long_name", "χ"], ROWS // 3).tolist(),
    "start": (np.arange(ROWS) * 3).tolist(),
    "end": (np.arange(ROWS) * 3 + 1).tolist(),
    "name": random.choice(["m", "h", "21839"], ROWS).tolist(),
    "sites": [1] * ROWS,
    "strand": random.choice(["+", "-"], ROWS).tolist(),
    "a:mod": random.binomial(valid, 0.5).tolist(),
    "a:valid": valid.tolist(),
    "gene": [[None, "twelve_bytes", f"longer_than_a_view_{row}"][row % 3] for row in range(ROWS)],
}
table = pa.table(columns)
cases = []


def case(label, refusal=None):
    """Gives the path to write. `refusal` is a word that the refusal must hold."""
    cases.append({"label": label, "path": f"{len(cases)}.arrow", "refusal": refusal})
    return cases[-1]["path"]


def changed(names, change):
    return pa.table({name: change(table[name]) if name in names else table[name] for name in table.column_names})


def write(path, data, opener=pa.ipc.new_file, **options):
    batches = data if isinstance(data, list) else data.to_batches(max_chunksize=20_001)
    with opener(path, batches[0].schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        for batch in batches:
            writer.write_batch(batch)


TEXT_TYPES = [pa.string(), pa.large_string(), pa.string_view(), pa.dictionary(pa.int32(), pa.string()), pa.dictionary(pa.uint16(), pa.large_string())]
for opener, compression, kind in itertools.product([pa.ipc.new_file, pa.ipc.new_stream], [None, "lz4", "zstd"], TEXT_TYPES):
    cast = lambda column: (column.dictionary_encode() if pa.types.is_dictionary(kind) else column).cast(kind)
    write(case(f"{opener.__name__} {compression} {kind}"), changed(TEXTS, cast), opener, compression=compression)
for kind in ["int8", "uint8", "int16", "uint16", "int32", "uint32", "uint64", "float32", "float64"]:
    write(case(kind), changed(["a:mod", "a:valid"], lambda column: column.cast(kind)))
write(case("metadata of version 4"), table, metadata_version=pa.ipc.MetadataVersion.V4)
write(case("messages with no continuation mark"), table, use_legacy_format=True)
write(case("tiny batches first"), table[:9].to_batches(max_chunksize=1) + table[9:].to_batches(), pa.ipc.new_stream)

pieces = [table[at : at + 1500].to_batches()[0] for at in range(0, ROWS, 1500)]
write(case("dictionaries that are replaced"), [piece.set_column(0, "chrom", piece[0].dictionary_encode()) for piece in pieces], pa.ipc.new_stream)
whole = table["chrom"].combine_chunks().dictionary_encode()
growing = []
for at, piece in enumerate(pieces):
    indexes = whole.indices[1500 * at : 1500 * (at + 1)]
    growing.append(piece.set_column(0, "chrom", pa.DictionaryArray.from_arrays(indexes, whole.dictionary[: indexes[-1].as_py() + 1])))
for opener in [pa.ipc.new_file, pa.ipc.new_stream]:
    write(case(f"dictionaries that grow, {opener.__name__}"), growing, opener, emit_dictionary_deltas=True)

pyarrow.feather.write_feather(table, case("Feather"))
table.to_pandas().astype({"chrom": "category", "gene": "category"}).to_feather(case("pandas"))
frame = polars.DataFrame(columns)
categories = frame.cast({"chrom": polars.Categorical, "gene": polars.Categorical, "strand": polars.Enum(["-", "+"])})
for method, compression, data in itertools.product(["write_ipc", "write_ipc_stream"], ["uncompressed", "lz4", "zstd"], [frame, categories]):
    getattr(data, method)(case(f"Polars {method} {compression} {data['chrom'].dtype}"), compression=compression)
frame.rename({"chrom": "#chrom"}).lazy().sink_ipc(case("Polars' sink"))
frame.write_ipc(case("Polars' oldest types"), compat_level=polars.CompatLevel.oldest())

for refusal, kind in [("bool", pa.bool_()), ("decimal", pa.decimal128(22, 2)), ("timestamp", pa.timestamp("s")), ("half_float", pa.float16())]:
    write(case(str(kind), refusal), changed(["a:mod"], lambda column: column.cast(kind)))
write(case("binary", "binary"), changed(["chrom"], lambda column: column.cast(pa.binary())))
write(case("a dictionary of counts", "dictionary"), changed(["a:mod"], lambda column: column.dictionary_encode()))
write(case("null counts", "nulls"), changed(["a:mod"], lambda column: pa.nulls(ROWS, pa.int32())))
frame.write_parquet(case("Parquet", "Parquet"))

rows = [" ".join("NA" if cell is None else str(cell) for cell in row) for row in zip(*columns.values())]
print(json.dumps({"cases": cases, "rows": rows}))
