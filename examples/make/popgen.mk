# From a VCF and its samples' depths to pi, dxy, Fst and heterozygosity, with figures. See sitepipe-workflows(7).
#
#   make -f popgen.mk -j 4 SHEET=pops.tsv VCF=calls.vcf.gz INPUT=depth MIN_DEPTH=8
OUT = popgen
# A sample, a tab and its population on each line, with no header.
SHEET = pops.tsv
VCF = calls.vcf.gz
# Each sample's depths are in $(INPUT)/SAMPLE.$(ENDING).
INPUT = depth
ENDING = d4
MIN_DEPTH = 10
# More flags for depth-merge, such as --max-depth or --per-sample.
MASK_FLAGS =
# Runs of homozygosity.
ROH =
# A BED file to sum over in place of windows.
REGIONS =
WINDOW = 10000
# dxy and fst need two populations.
STATS = pi dxy fst het

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

SAMPLES := $(call samples_from,cut -f 1 $(call quoted,$(SHEET)) | tr -d '\r')
DEPTHS := $(SAMPLES:%=$(INPUT)/%.$(ENDING))
MASK := $(DEPTHS) -p $(SHEET) --min-depth $(MIN_DEPTH) $(MASK_FLAGS)
SUMS := $(VCF) --stats $(call with_commas,$(STATS)) $(call flag,--roh,$(ROH)) \
  $(if $(REGIONS),--regions-file $(REGIONS),-w $(WINDOW))
TABLES := $(STATS:%=$(OUT)/%.tsv)
FIGURES := $(STATS:%=$(OUT)/%.svg)

all: $(TABLES) $(FIGURES)

$(OUT)/mask.tsv.gz: $(DEPTHS) $(SHEET) $(call setting,mask,$(MASK))
	depth-merge $(MASK) -o $@

$(OUT)/counts.tsv.gz: $(OUT)/mask.tsv.gz $(VCF) $(ROH) $(REGIONS) $(call setting,sums,$(SUMS))
	vcf-diversity $(SUMS) --callable $< -o $@

$(TABLES): $(OUT)/%.tsv: $(OUT)/counts.tsv.gz
	$(if $(filter fst,$*),fst-hudson,pop-$*) $< -o $@

$(FIGURES): %.svg: %.tsv
	plot-windows $< -o $@
