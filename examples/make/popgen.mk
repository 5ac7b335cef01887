# From a VCF and its samples' depths to statistics of diversity and divergence, with figures. See sitepipe-workflows(7).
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
# Any of these, theta, wc, pbs and sfs. dxy, fst and wc need two populations, and pbs three.
STATS = pi dxy fst het
# The allele copies of the spectrum, for sfs.
PROJECTION =
# Fst and PBS are blanked in windows with fewer variant sites.
MIN_SITES =
# More flags for vcf-diversity, such as --snps-only or --sites-file.
COUNT_FLAGS =

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

SAMPLES := $(call samples_from,cut -f 1 $(call quoted,$(SHEET)) | tr -d '\r')
DEPTHS := $(SAMPLES:%=$(INPUT)/%.$(ENDING))
MASK := $(DEPTHS) -p $(SHEET) --min-depth $(MIN_DEPTH) $(MASK_FLAGS)
COUNTED := $(sort $(STATS:pbs=fst) $(if $(MIN_SITES),variants))
SUMS := $(VCF) --stats $(call with_commas,$(COUNTED)) $(call flag,--roh,$(ROH)) $(call flag,--projection,$(PROJECTION)) \
  $(COUNT_FLAGS) $(if $(REGIONS),--regions-file $(REGIONS),-w $(WINDOW))
TABLES := $(STATS:%=$(OUT)/%.tsv)
FIGURES := $(STATS:%=$(OUT)/%.svg)

all: $(TABLES) $(FIGURES)

$(OUT)/mask.tsv.gz: $(DEPTHS) $(SHEET) $(call setting,mask,$(MASK))
	depth-merge $(MASK) -o $@

$(OUT)/counts.tsv.gz: $(OUT)/mask.tsv.gz $(VCF) $(ROH) $(REGIONS) $(call setting,sums,$(SUMS))
	vcf-diversity $(SUMS) --callable $< -o $@

BLANKED := $(call flag,--min-sites,$(MIN_SITES))
TOOL_fst := fst-hudson $(BLANKED)
TOOL_wc := fst-wc $(BLANKED)
TOOL_pbs := pop-pbs $(BLANKED)
TOOL_sfs := pop-sfs --total

$(TABLES): $(OUT)/%.tsv: $(OUT)/counts.tsv.gz $(call setting,blanked,$(BLANKED))
	$(or $(TOOL_$*),pop-$*) $< -o $@

$(FIGURES): $(OUT)/%.svg: $(OUT)/%.tsv
	$(if $(filter sfs,$*),plot-sfs,plot-windows) $< -o $@
