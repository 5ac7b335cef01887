# From modBAMs or pileups to QC, DMRs, genes, figures and browser tracks. See sitepipe-workflows(7).
#
#   make -f methylation.mk -j 4 SHEET=samples.csv INPUT=reads ENDING=bam REF=genome.fa
OUT = methylation
# Each sample's file is $(INPUT)/SAMPLE.$(ENDING). bam and cram are reads, and anything else is a pileup.
INPUT = .
ENDING = cov.gz
# The FASTA, by default genome.fa if that exists. Reads need it.
# Without it, the two strands of a CpG stay apart as they are in the files.
REF = $(wildcard genome.fa)
# Contig names and lengths, by default the FASTA's .fai or genome.sizes.
# Without them, the browser tracks are bedGraphs and not bigWigs.
SIZES = $(firstword $(wildcard $(addsuffix .fai,$(REF)) genome.sizes))
# mc, hmc, or modc for both together.
MODIFICATION = modc
# More flags for modbam-pileup, such as --filter-threshold.
PILEUP_FLAGS =

TRACE_DATA := $(OUT)/sites.tsv.gz
SITE_FILES := $(TRACE_DATA)
SITES := gzip -dc $(TRACE_DATA)
include $(dir $(lastword $(MAKEFILE_LIST)))dmrs.mk

TABLES := $(SAMPLES:%=$(OUT)/samples/%.tsv.gz)
TRACKS := $(SAMPLES:%=$(OUT)/browser/%.$(if $(SIZES),bw,bedgraph.gz))
SOURCE := $(call setting,source,$(INPUT) $(ENDING) $(REF) $(PILEUP_FLAGS))
FILES := $(SAMPLES:%=$(INPUT)/%.$(ENDING)) $(REF) $(SIZES)
$(call require,$(FILES))

$(OUT)/analysis.txt: $(TRACKS)
$(OUT)/.checksums: $(FILES) $(call setting,inputs,$(FILES) $(SHEET) $(REGIONS) $(GENES))

ifneq ($(filter bam cram,$(ENDING)),)
$(if $(REF)$(IS_HELP),,$(error reads need their reference; give REF))
PILEUP := $(OUT)/pileups/%.bed.gz

$(patsubst %,$(PILEUP),$(SAMPLES)): $(PILEUP): $(INPUT)/%.$(ENDING) $(REF) $(SOURCE) | $(OUT)/.checked
	@mkdir -p $(@D)
	modbam-pileup $< --cpg --ref $(REF) $(PILEUP_FLAGS) -o $@
else
PILEUP := $(INPUT)/%.$(ENDING)
endif

COMBINING := $(strip $(if $(filter modc,$(MODIFICATION)),--codes) $(if $(REF),--strands --ref $(REF)))

# One row for each CpG, whatever the format was.
$(TABLES): $(OUT)/samples/%.tsv.gz: $(PILEUP) $(REF) $(SIZES) $(SOURCE) $(call setting,rows,$(MODIFICATION) $(SIZES)) | $(OUT)/.checked
	@mkdir -p $(@D)
	pileup-merge $< --names $* $(call flag,-g,$(SIZES)) --binary | \
	  $(if $(COMBINING),site-combine $(COMBINING) --binary |) \
	  site-filter --codes $(MODIFICATION) -o $@

$(TRACKS): $(OUT)/browser/%.$(if $(SIZES),bw,bedgraph.gz): $(OUT)/samples/%.tsv.gz
	@mkdir -p $(@D)
	$(if $(SIZES),export-bigwig,export-bedgraph) $< -o $@

$(OUT)/sites.tsv.gz: $(TABLES) $(call setting,samples,$(SAMPLES))
	pileup-merge $(TABLES) -o $@ --tabix
