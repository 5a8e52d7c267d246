{{ config(event_time='date') }}

with closes as (
    select
        path,
        {{ asset_id('symbol') }} as asset_id,
        date,
        close
    from {{ ref('raw_prices') }}
    where rejection is null
)

{{ one_row_per('closes', ['asset_id', 'date'], ['close']) }}
