# For each panel in Kibana's saved objects, a line TITLE|INDEX|QUERY. The query finds the rows that the panel would draw: in
# its dashboard's time range, with each of its figures, and with a known value for each of its groups.
# Panels of temperatures are left out, as a container may have no sensor.

def content: .embeddableConfig.attributes;
def columns: [content.state.datasourceStates.formBased.layers[]?.columns[]];
def sources: [content.layerListJSON // "[]" | fromjson[] | .sourceDescriptor];
def groups: [columns[] | select(.operationType == "terms") | .sourceField, .params.secondaryFields[]];
def figures: [(columns[] | select(.isBucketed | not) | .sourceField), (sources[] | .geoField, .metrics[]?.field) | values];

[.[] | select(.attributes.timeFieldName).id] as $timed
| .[] | select(.type == "dashboard") | . as $dashboard
| .attributes.panelsJSON | fromjson[] | .panelIndex as $panel
| ($dashboard.references[] | select(.name | startswith($panel + ":")).id) as $index
| select(figures | any(endswith("_celsius")) | not)
| {
    filter: [
      {exists: {field: figures[]}},
      (select($index | IN($timed[])) | {range: {window_start: {gte: $dashboard.attributes.timeFrom, lte: $dashboard.attributes.timeTo}}}),
      (content.state.query.query // "" | select(. != "") | {query_string: {query: gsub(": "; ":")}})
    ],
    must_not: [{term: {(groups[]): "-"}}]
  } as $query
| "\(.title)|\($index)|\({query: {bool: $query}} | tojson)"
