{{ config(materialized='cached_view', event_time='date') }}

{{ with_industries(ref('int_stock_returns_daily'), 'panel.date') }}
