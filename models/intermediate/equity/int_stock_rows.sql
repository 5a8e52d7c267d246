{{ config(materialized='cached_view', event_time='date') }}

-- The universe, daily and monthly, from every source. A view, so that the panel is stored once.
with delistings as (
    select * from {{ ref('int_crsp_delisting_rows') }}
),

replaced as (
    select
        is_daily,
        permno,
        unnest(generate_series(date, last_replaced_date, interval 1 day))::date as date
    from delistings
),

crsp as (
    select
        crsp_rows.* exclude (exclusion, is_ciz, delisting_flag),  -- noqa: RF02
        false as is_delisting
    from {{ ref('int_crsp_rows') }} as crsp_rows
    anti join replaced using (is_daily, permno, date)
    where crsp_rows.exclusion is null

    union all by name

    select
        * exclude (last_replaced_date, replaced_count, is_imputed),
        true as is_delisting
    from delistings
)

select
    * exclude (permno),
    permno::varchar as stock_id,
    false as spans_gap
from crsp

union all by name

select
    *,
    false as is_delisting
from {{ ref('int_panel_rows') }}
