-- Returns as decimals. A portfolio file's other tables (counts, sizes, ratios) stay in raw_french.
with raw as (
    select * from {{ ref('raw_french') }}
),

returns as (
    select
        path,
        {{ dataset_name('file_stem') }} as dataset,
        frequency,
        if(regexp_matches(lower(table_title), 'equal weight(ed)? (average )?returns'), 'equal', 'value') as weighting,
        lower(series) as series,
        date,
        if(value in (-99.99, -999), null, value / 100) as total_return
    from raw
    where
        rejection is null
        and file_stem not ilike '%breakpoints%'
        and (
            table_title ilike '%weighted returns%'
            or not regexp_matches(
                coalesce(lower(table_title), ''), 'number of firms|average (market cap|firm size|of )|sum of'
            )
            or lower(series) in ('mkt-rf', 'smb', 'hml', 'rmw', 'cma', 'rf', 'mom', 'st_rev', 'lt_rev')
        )
)

{{ one_row_per('returns', ['dataset', 'frequency', 'weighting', 'series', 'date'], ['total_return']) }}
