{{ config(materialized='incremental_by_month', event_time='date') }}

with members as (
    select * from {{ ref('int_cds_members') }}
),

-- A file that gives no tier or currency is taken to hold the wanted one.
eligible as (
    select
        quotes.*,
        coalesce({{ setting('cds_recovery') }}, quotes.recovery) as recovery_used,
        dense_rank() over (
            partition by quotes.date, quotes.entity_id
            order by
                quotes.spread_5y is null,
                list_position({{ setting('cds_clauses') }}, quotes.clause) nulls last,
                quotes.clause asc,
                quotes.is_primary desc nulls last,
                quotes.coupon asc nulls last
        ) as preference
    from {{ recent(ref('int_cds_quotes'), months=1) }} as quotes
    where
        coalesce(quotes.tier = {{ setting('cds_tier') }}, true)
        and coalesce(quotes.currency = {{ setting('cds_currency') }}, true)
),

preferred as (
    select * from eligible
    where preference = 1
),

chosen as (
    {{ one_row_per(
        'preferred',
        ['date', 'entity_id', 'clause', 'coupon'],
        ['red_code', 'spread_3y', 'spread_5y', 'spread_7y', 'spread_10y', 'recovery_used']
    ) }}
),

-- Both flags look only at the week before.
compared as (
    select
        *,
        count(*) over past_week as earlier_count,
        median(spread_5y) over past_week as usual_spread,
        hash(spread_3y, spread_5y, spread_7y, spread_10y) as curve_hash,
        min(curve_hash) over past_week = curve_hash and max(curve_hash) over past_week = curve_hash as is_unchanged
    from chosen
    window past_week as (
        partition by entity_id order by date range between interval 7 day preceding and interval 1 day preceding
    )
),

in_pool as (
    select distinct
        chosen.date,
        chosen.entity_id
    from chosen
    cross join unnest([chosen.entity_id, chosen.red_code]) as names (name)
    inner join members on names.name = members.member and chosen.date between members.start_date and members.end_date
)

select
    compared.entity_id,
    compared.date,
    compared.red_code,
    compared.clause,
    compared.coupon,
    compared.spread_3y,
    compared.spread_5y,
    compared.spread_7y,
    compared.spread_10y,
    coalesce(compared.recovery_used, 0.4) as recovery,
    compared.earlier_count >= 4 and compared.is_unchanged as is_stale,
    least(compared.spread_3y, compared.spread_5y, compared.spread_7y, compared.spread_10y) <= 0
    or greatest(compared.spread_3y, compared.spread_5y, compared.spread_7y, compared.spread_10y) > 0.5
    or coalesce(compared.spread_5y not between compared.usual_spread / 3 and compared.usual_spread * 3, false)
        as is_outlier,
    in_pool.date is not null or not exists (select 1 from members) as is_in_pool,
    compared.is_simulated,
    compared.path
from compared
left join in_pool on compared.date = in_pool.date and compared.entity_id = in_pool.entity_id
order by compared.date, compared.entity_id
