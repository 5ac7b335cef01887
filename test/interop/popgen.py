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


def scan(vcf, population_file, size, projection):
    """Theta, D, both Fst, PBS and the projected spectrum in each window of an all-sites VCF of one contig."""
    import allel
    from scipy.stats import hypergeom

    size, projection = int(size), int(projection)
    calls = allel.read_vcf(vcf, fields=["samples", "variants/POS", "calldata/GT"])
    population_of = dict(line.split() for line in open(population_file))
    members = {}
    for index, sample in enumerate(calls["samples"]):
        members.setdefault(population_of[sample], []).append(index)
    found = {}
    for start in range(0, len(calls["variants/POS"]), size):
        genotypes = allel.GenotypeArray(calls["calldata/GT"][start : start + size])
        counts = {name: genotypes.count_alleles(max_allele=2, subpop=samples) for name, samples in members.items()}
        put = lambda key, *values: found.update({f"{key} {start + 1}": [float(value) for value in values]})
        for name, count in counts.items():
            if genotypes.count_missing() == 0:
                theta = allel.watterson_theta(np.arange(1, size + 1), count)
                put(f"pop-theta {name}", theta, allel.tajima_d(count))
            usable = np.array(count[(count.sum(axis=1) >= projection) & (count.allelism() <= 2)])
            drawn = [hypergeom.pmf(x, usable.sum(axis=1), usable.max(axis=1), projection).sum() for x in range(projection + 1)]
            for minor, sites in enumerate(allel.fold_sfs(np.array(drawn), projection)):
                put(f"pop-sfs {name} {projection} {minor}", sites)
        for a, b in combinations(counts, 2):
            parts = np.array(allel.weir_cockerham_fst(genotypes, [members[a], members[b]], max_allele=2))
            parts = parts[:, np.isfinite(parts).all(axis=(0, 2))]
            put(f"fst-wc {a} {b}", parts[0].sum() / parts.sum())
            numerator, denominator = allel.hudson_fst(counts[a], counts[b])
            put(f"fst-hudson {a} {b}", np.nansum(numerator) / denominator[~np.isnan(numerator)].sum())
        if genotypes.count_missing() == 0:
            for a in counts:
                b, c = (name for name in counts if name != a)
                values = [allel.pbs(counts[a], counts[b], counts[c], size, normed=normed)[0] for normed in (False, True)]
                put(f"pop-pbs {a} {b} {c}", *values)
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


print(json.dumps({"statistics": statistics, "scan": scan, "accessible": accessible, "store": store}[sys.argv[1]](*sys.argv[2:])))
