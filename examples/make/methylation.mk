# From modBAMs or pileups to QC, DMRs, genes, figures and browser tracks. See sitepipe-workflows(7).
#
#   make -f methylation.mk -j 4 SHEET=samples.csv INPUT=reads ENDING=bam REF=genome.fa
OUT = methylation
# Each sample's file is $(INPUT)/SAMPLE.$(ENDING). bam and cram are reads, and anything else is a pileup.
INPUT = .
ENDING = cov.gz
REF = genome.fa
SIZES = $(firstword $(wildcard $(REF).fai) genome.sizes)
# mc, hmc, or modc for both together.
MODIFICATION = modc
# More flags for modbam-pileup, such as --filter-threshold.
PILEUP_FLAGS =

TRACE_DATA := $(OUT)/sites.tsv.gz
include $(dir $(lastword $(MAKEFILE_LIST)))dmrs.mk

TABLES := $(SAMPLES:%=$(OUT)/samples/%.tsv.gz)
BIGWIGS := $(SAMPLES:%=$(OUT)/browser/%.bw)
SOURCE := $(call setting,source,$(INPUT) $(ENDING) $(REF) $(PILEUP_FLAGS))

all: $(BIGWIGS)

ifneq ($(filter bam cram,$(ENDING)),)
PILEUP := $(OUT)/pileups/%.bed.gz

$(patsubst %,$(PILEUP),$(SAMPLES)): $(PILEUP): $(INPUT)/%.$(ENDING) $(REF) $(SOURCE)
	@mkdir -p $(@D)
	modbam-pileup $< --cpg --ref $(REF) $(PILEUP_FLAGS) -o $@
else
PILEUP := $(INPUT)/%.$(ENDING)
endif

# One row for each CpG, whatever the format was.
$(TABLES): $(OUT)/samples/%.tsv.gz: $(PILEUP) $(REF) $(SIZES) $(SOURCE) $(call setting,rows,$(MODIFICATION) $(SIZES))
	@mkdir -p $(@D)
	pileup-merge $< --names $* -g $(SIZES) --binary | \
	  site-combine $(if $(filter modc,$(MODIFICATION)),--codes) --strands --ref $(REF) --binary | \
	  site-filter --codes $(MODIFICATION) -o $@

$(BIGWIGS): $(OUT)/browser/%.bw: $(OUT)/samples/%.tsv.gz
	@mkdir -p $(@D)
	export-bigwig $< -o $@

$(OUT)/sites.tsv.gz: $(TABLES) $(call setting,samples,$(SAMPLES))
	pileup-merge $(TABLES) -o $@ --tabix

$(OUT)/counts.tsv.gz: $(OUT)/sites.tsv.gz
	bed-window $(OUT)/sites.tsv.gz $(SUM_FLAGS) -o $@
