# From the receipts of two cafés to a forecast of each day's takings. The file ends at 11 in the
# morning, so its last day is left out. Without a job file, this does the same:
#   bin/driftline run --input examples/data/simulated_receipts.csv --time time --key shop --response amount --aggregate sum
input:
  file: data/simulated_receipts.csv
  key: shop
  time: time
  aggregate: sum
clock:
  step: 1d
model:
  response: {field: amount}
monitor:
  horizon: 14
