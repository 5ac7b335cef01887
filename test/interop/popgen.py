"""What scikit-allel and zarr-python make of the simulated populations. Prints JSON."""
import hashlib
import json
import sys
from itertools import combinations
from pathlib import Path

import numpy as np


def statistics(vcf, population_file, size):
    import allel

    calls = allel.read_vcf(vcf)
    population_of = dict(line.split() for line in open(population_file))
    genotypes = allel.GenotypeArray(calls["calldata/GT"])
    members = {}
    for index, sample in enumerate(calls["samples"]):
        members.setdefault(population_of[sample], []).append(index)
    windows = (calls["variants/POS"] - 1) // int(size)
    found = {"pi": {}, "dxy": {}, "fst": {}, "missing": int(genotypes.count_missing())}
    for chrom, window in set(zip(calls["variants/CHROM"], windows)):
        inside = genotypes.compress((calls["variants/CHROM"] == chrom) & (windows == window), axis=0)
        counts = {name: inside.count_alleles(max_allele=1, subpop=samples) for name, samples in members.items()}
        called = {name: count.sum(axis=1) for name, count in counts.items()}
        place = f"{chrom} {window * int(size) + 1}"
        for name, count in counts.items():
            pairs = called[name] * (called[name] - 1) / 2
            found["pi"][f"{place} {name}"] = np.average(allel.mean_pairwise_difference(count, fill=0), weights=pairs)
        for a, b in combinations(counts, 2):
            between = allel.mean_pairwise_difference_between(counts[a], counts[b], fill=0)
            found["dxy"][f"{place} {a} {b}"] = np.average(between, weights=called[a] * called[b])
            numerator, denominator = allel.hudson_fst(counts[a], counts[b])
            defined = ~np.isnan(numerator)
            found["fst"][f"{place} {a} {b}"] = numerator[defined].sum() / denominator[defined].sum()
    return found


def accessible(vcf, bed, size):
    """Pi of all samples in each window, for complete calls and a BED of accessible bases."""
    import allel

    calls = allel.read_vcf(vcf, fields=["variants/CHROM", "variants/POS", "calldata/GT"])
    intervals = [line.split() for line in open(bed)]
    found = {}
    for chrom in {chrom for chrom, _, _ in intervals}:
        is_accessible = np.zeros(max(int(end) for _, _, end in intervals), bool)
        for name, start, end in intervals:
            is_accessible[int(start) : int(end)] |= name == chrom
        here = calls["variants/CHROM"] == chrom
        counts = allel.GenotypeArray(calls["calldata/GT"][here]).count_alleles()
        pi, windows, _, _ = allel.windowed_diversity(
            calls["variants/POS"][here], counts, int(size), start=1, stop=len(is_accessible), is_accessible=is_accessible
        )
        found.update({f"{chrom} {start}": value for (start, _), value in zip(windows, pi) if not np.isnan(value)})
    return found


def unpacked(folder):
    """zarr-python has no packbits codec, so the chunks are read as bytes."""
    array = json.loads((folder / "zarr.json").read_text())
    assert array["codecs"] == [{"name": "packbits"}] and array["data_type"] == "bool"
    rows, columns = array["chunk_grid"]["configuration"]["chunk_shape"]
    chunks = []
    for index in range(-(-array["shape"][0] // rows)):
        path = folder / "c" / str(index) / "0"
        packed = np.fromfile(path, "u1") if path.exists() else np.zeros(-(-rows * columns // 8), "u1")
        chunks.append(np.unpackbits(packed, bitorder="little")[: rows * columns].reshape(rows, columns))
    return np.concatenate(chunks)[: array["shape"][0]]


def store(path):
    import zarr

    group = zarr.open_group(path, mode="r")
    metadata = group.attrs["clam_metadata"]
    is_packed = metadata.get("callable_loci_type") == "sample_masks"
    arrays = [unpacked(Path(path, c["name"])) if is_packed else group[c["name"]][:] for c in metadata["contigs"]]
    digest = hashlib.sha256(np.concatenate(arrays).astype("<u4").tobytes()).hexdigest()
    return {"metadata": metadata, "type": str(arrays[0].dtype), "digest": digest}


print(json.dumps({"statistics": statistics, "accessible": accessible, "store": store}[sys.argv[1]](*sys.argv[2:])))
