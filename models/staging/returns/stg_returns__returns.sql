{{ config(materialized='cached_view') }}

select
    path,
    {{ dataset_name('file_stem') }} as dataset,
    frequency,
    {{ asset_id('symbol') }} as asset_id,
    date,
    if(value in (-99, -99.99, -999), null, value / if(unit = 'percent', 100, 1)) as total_return
from {{ ref('raw_asset_returns') }}
where rejection is null
