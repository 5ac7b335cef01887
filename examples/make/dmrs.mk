# From a table of sites to QC, DMRs, genes and figures: the part that methylation.mk and store.mk share.
# They make $(OUT)/counts.tsv.gz, summed with $(SUM_FLAGS), and name in TRACE_DATA what the track figure draws.
SHEET = samples.csv
CONDITION = condition
# Comma-separated, as in age,sex.
COVARIATES =
# A BED file to test in place of windows.
REGIONS =
WINDOW = 1000
# More flags for dmr-test, such as --condition-order.
TEST_FLAGS =
MAX_Q = 0.05
MIN_DIFFERENCE = 0.1
GENES = genes.gff3.gz

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

SAMPLES := $(call samples_from,sheet-cut $(call quoted,$(SHEET)))
SUM_FLAGS := $(if $(REGIONS),--regions $(REGIONS),-w $(WINDOW))
DESIGN := -s $(SHEET) -c $(call quoted,$(CONDITION))
MODEL := $(DESIGN) $(call flag,--covariates,$(COVARIATES)) $(TEST_FLAGS)
LIMITS := --max-qvalue $(MAX_Q) --min-difference $(MIN_DIFFERENCE)

all: $(addprefix $(OUT)/,qc.html dmrs.bed dmr-genes.tsv dmrs.html contrasts top-dmr.svg)

$(OUT)/counts.tsv.gz: $(REGIONS) $(call setting,sum,$(SUM_FLAGS))

$(OUT)/qc.tsv: $(OUT)/counts.tsv.gz
	sample-qc $< -o $@

$(OUT)/qc.html: $(OUT)/qc.tsv $(SHEET) $(call setting,design,$(DESIGN))
	plot-qc $< -s $(SHEET) --order-by-group $(call quoted,$(CONDITION)) -o $@

$(OUT)/tests.tsv.gz: $(OUT)/counts.tsv.gz $(SHEET) $(call setting,model,$(MODEL))
	dmr-test $< $(MODEL) | bh-adjust -o $@

$(OUT)/dmrs.html: $(OUT)/tests.tsv.gz
	plot-dmr $< -o $@

# Only windows are joined: the regions of a file may overlap, and come in any order.
$(OUT)/dmrs.bed: $(OUT)/tests.tsv.gz $(call setting,limits,$(LIMITS))
	dmr-filter $< $(LIMITS) $(if $(REGIONS),,--merge-gap 0) -o $@

$(OUT)/dmr-genes.tsv: $(OUT)/dmrs.bed $(GENES) $(call setting,genes,$(GENES))
	bed-annotate $< --genes $(GENES) -o $@

# The names of these files depend on the groups, so the target is their folder, which is also renamed into place.
$(OUT)/contrasts: $(OUT)/tests.tsv.gz $(TRACE_DATA) $(GENES) $(call setting,genes,$(GENES))
	trap 'rm -rf $@.part' EXIT; rm -rf $@.part $@; mkdir $@.part; \
	export-dmr $< --output-dir $@.part --sites $(TRACE_DATA) $(DESIGN) --genes $(GENES); \
	mv $@.part $@

# Column 15 is the p-value.
$(OUT)/top-dmr.svg: $(OUT)/tests.tsv.gz $(TRACE_DATA) $(GENES) $(call setting,genes,$(GENES))
	top=$$(gzip -dc $< | awk -F '\t' '!/^#/ && $$15 != "NA" && (top == "" || $$15 < p) \
	  { p = $$15 + 0; top = $$4 " " $$1 ":" $$2 "-" $$3 } END { print top }'); \
	plot-tracks $(TRACE_DATA) --codes "$${top%% *}" -r "$${top#* }" -p 5000 $(DESIGN) --dmrs $< --genes $(GENES) -o $@
