{% set key = 'dataset, frequency, weighting, series, date' %}

-- Returns as decimals. A portfolio file's other tables (counts, sizes, ratios) stay in raw_french.
with raw as not materialized (
    select * from {{ ref('raw_french') }}
),

returns as not materialized (
    select
        path,
        {{ dataset_name('file_stem') }} as dataset,
        frequency,
        if(
            regexp_matches(lower(table_title), 'equal weight(ed)? (average )?returns'), 'equal', 'value'
        )::enum('equal', 'value') as weighting,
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
),

-- Few rows repeat, and setting them apart by a hash takes a fraction of the time and memory of grouping every row.
repeated as (
    select hash({{ key }}) as key_hash
    from returns
    group by key_hash
    having count(*) > 1
),

repeats as (
    select * from returns
    where hash({{ key }}) in (select repeated.key_hash from repeated)
)

{{ one_row_per('repeats', key.split(', '), ['total_return']) }}

union all by name

select
    *,
    {{ is_simulated('path') }} as is_simulated
from returns
where hash({{ key }}) not in (select repeated.key_hash from repeated)
