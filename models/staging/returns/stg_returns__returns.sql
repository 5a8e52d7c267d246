{{ config(materialized='cached_view') }}

select
    path,
    {{ dataset_name('file_stem') }} as dataset,
    frequency,
    {{ asset_id('symbol') }} as asset_id,
    date,
    if(compounding = 'log', exp(least(value, 100)) - 1, value) as total_return
from {{ ref('raw_asset_returns') }}
where rejection is null
