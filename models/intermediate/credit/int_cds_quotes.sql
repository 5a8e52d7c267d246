{{ config(materialized='incremental_by_month', event_time='date') }}

{% set tenors = [3, 5, 7, 10] %}

-- One row for each quoted curve, with its spreads and recovery as decimals.
with units as (
    select
        path,
        -- A cell with a percent sign was read as a decimal.
        case
            when settled_by = 'percent_signs' or spread_unit = 'decimal' then 1
            when spread_unit = 'percent' then 100
            else 10000
        end as divisor
    from {{ ref('int_cds_spread_units') }}
),

quotes as (
    -- Rounding lets one quote in two units count as the same.
    select staged.* replace (round(staged.spread / units.divisor, 12) as spread)
    from {{ recent(ref('stg_cds__quotes')) }} as staged
    inner join units using (path)
),

by_tenor as (
    select
        *,
    {%- for tenor in tenors %}
        if(tenor_years = {{ tenor }}, spread, null) as spread_{{ tenor }}y{{ ',' if not loop.last }}
    {%- endfor %}
    from quotes
    where tenor_years in ({{ tenors | join(', ') }})
)

{{ one_row_per(
    'by_tenor',
    ['date', 'entity_id', 'red_code', 'tier', 'currency', 'clause', 'coupon', 'is_primary'],
    ['spread_3y', 'spread_5y', 'spread_7y', 'spread_10y', 'recovery']
) }}
