# From a VCF and its samples' depths to statistics of diversity and divergence, with figures. See sitepipe-workflows(7).
#
#   make -f popgen.mk -j 4 SHEET=pops.tsv VCF=calls.vcf.gz INPUT=depth MIN_DEPTH=8
OUT = popgen
# A sample, a tab and its population on each line, with no header.
SHEET = pops.tsv
VCF = calls.vcf.gz
# Each sample's depths are in $(INPUT)/SAMPLE.$(ENDING). Leave it empty for a VCF of all sites, which needs no mask.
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

$(call require,$(SHEET) $(VCF) $(ROH) $(REGIONS))
SAMPLES := $(call samples_from,cut -f 1 $(call quoted,$(SHEET)) | tr -d '\r')
DEPTHS := $(if $(INPUT),$(SAMPLES:%=$(INPUT)/%.$(ENDING)))
$(call require,$(DEPTHS))
MASK := $(DEPTHS) -p $(SHEET) --min-depth $(MIN_DEPTH) $(MASK_FLAGS)
COUNTED := $(sort $(STATS:pbs=fst) $(if $(MIN_SITES),variants))
COUNTING := --stats $(call with_commas,$(COUNTED)) $(call flag,--projection,$(PROJECTION))
SUMS := $(VCF) $(COUNTING) $(call flag,--roh,$(ROH)) $(COUNT_FLAGS) $(if $(REGIONS),--regions-file $(REGIONS),-w $(WINDOW))
FILES := $(SHEET) $(VCF) $(DEPTHS) $(ROH) $(REGIONS)
TABLES := $(STATS:%=$(OUT)/%.tsv)
FIGURES := $(STATS:%=$(OUT)/%.svg)

all: $(TABLES) $(FIGURES) $(OUT)/analysis.txt
$(OUT)/analysis.txt: $(TABLES) $(FIGURES)
$(OUT)/.checksums: $(FILES) $(call setting,inputs,$(FILES))

# The VCF's first records are counted, so that a wrong sample, population or statistic fails before any depth is read.
$(OUT)/.checked: $(VCF) $(SHEET) $(call setting,check,$(VCF) $(COUNTING))
	@vcf-diversity <(gzip -dcf $(VCF) 2> /dev/null | awk '!/^#/ && ++records > 100 { exit } 1') -p $(SHEET) $(COUNTING) -w 1000000 > /dev/null 2> $@.part || { cat $@.part >&2; exit 1; }
	@mv $@.part $@

$(OUT)/mask.tsv.gz: $(DEPTHS) $(SHEET) $(call setting,mask,$(MASK)) | $(OUT)/.checked
	depth-merge $(MASK) -o $@

$(OUT)/counts.tsv.gz: $(if $(INPUT),$(OUT)/mask.tsv.gz,$(SHEET)) $(VCF) $(ROH) $(REGIONS) $(call setting,sums,$(SUMS) $(INPUT))
	vcf-diversity $(SUMS) $(if $(INPUT),--callable,-p) $< -o $@

BLANKED := $(call flag,--min-sites,$(MIN_SITES))
TOOL_fst := fst-hudson $(BLANKED)
TOOL_wc := fst-wc $(BLANKED)
TOOL_pbs := pop-pbs $(BLANKED)
TOOL_sfs := pop-sfs --total

$(TABLES): $(OUT)/%.tsv: $(OUT)/counts.tsv.gz $(call setting,blanked,$(BLANKED))
	$(or $(TOOL_$*),pop-$*) $< -o $@

$(FIGURES): $(OUT)/%.svg: $(OUT)/%.tsv
	$(if $(filter sfs,$*),plot-sfs,plot-windows) $< -o $@
