{{ config(materialized='cached_view', event_time='month') }}

with stocks as (
    {{ with_industries(ref('int_stock_returns_monthly'), 'last_day(panel.month)') }}
)

select * exclude (has_hindsight) from stocks
