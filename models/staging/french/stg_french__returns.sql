{% set key = ['dataset', 'frequency', 'weighting', 'series', 'date'] %}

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
),

-- Few rows repeat, and setting them apart by a hash takes a fraction of the time and memory of grouping every row.
marked as (
    select
        *,
        hash({{ key | join(', ') }}) in (
            select hash({{ key | join(', ') }}) from returns as others
            group by all
            having count(*) > 1
        ) as may_repeat
    from returns
),

repeats as (
    select * from marked
    where may_repeat
)

{{ one_row_per('repeats', key, ['total_return']) }}

union all by name

select
    * exclude (may_repeat),
    {{ is_simulated('path') }} as is_simulated
from marked
where not may_repeat
