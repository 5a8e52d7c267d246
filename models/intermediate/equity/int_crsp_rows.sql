{{ config(materialized='incremental_by_month', event_time='date') }}

-- One row for each stock and date. `exclusion` says why a row is outside the universe.
with prices as not materialized (
    select prices.* from {{ recent(ref('stg_crsp__prices'), 'month') }} as prices
    anti join {{ ref('int_unfinished_panels') }} using (path, month)
),

overlaps_by_month as (
    select * from {{ recent(ref('int_crsp_overlaps'), 'month') }}
),

repeating as (
    select * from overlaps_by_month
    where repeated_count > 0
),

-- CIZ rounds its own cap, so price times shares in another file yields to it. A delisting flag outranks N.
repeats as (
    select
        prices.* exclude (market_cap, is_common, is_trading, exchange_code, delisting_flag),  -- noqa: RF02
        if(prices.states_cap = max(prices.states_cap) over same_row, prices.market_cap, null) as market_cap,
        {{ reconciled_flags('prices', 'same_row') }},
        if(
            bool_or(prices.delisting_flag <> 'N') over same_row,
            nullif(prices.delisting_flag, 'N'), prices.delisting_flag
        ) as delisting_flag
    from prices
    semi join repeating using (is_daily, permno, month)
    window same_row as (partition by prices.is_daily, prices.is_ciz, prices.permno, prices.date)
),

collapsed as (
    {{ one_row_per(
        'repeats',
        ['permno', 'date', 'month', 'is_daily', 'is_ciz'],
        [
            'total_return', 'price', 'market_cap', 'is_common', 'is_trading', 'exchange_code', 'sic',
            'has_joined_names', 'delisting_flag'
        ]
    ) }}
),

distinct_rows as (
    select prices.* exclude (path, states_cap) from prices  -- noqa: RF02
    anti join repeating using (is_daily, permno, month)
    union all by name
    select * exclude (path) from collapsed
),

ciz_first as (
    select distinct_rows.*
    from distinct_rows
    left join overlaps_by_month using (is_daily, permno, month)
    where distinct_rows.is_ciz or coalesce(overlaps_by_month.ciz_days & {{ day_bit('date') }}, 0) = 0
),

formats_with_names as (
    select * from {{ ref('int_crsp_formats') }}
)

select
    stocks.is_daily,
    stocks.permno,
    stocks.date,
    stocks.total_return,
    stocks.price,
    stocks.market_cap,
    coalesce(stocks.exchange_code, names.exchange_code) as exchange_code,
    coalesce(stocks.sic, names.sic) as sic,
    case
        when coalesce(stocks.delisting_flag = 'Y', stocks.is_daily and stocks.is_ciz and names.is_delisted)
            then 'delisting_row'
        -- A web export may state only some of the flags, so either source can rule a row out.
        when not (stocks.is_common and names.is_common) then 'not_common_stock'
        when not (stocks.is_trading and names.is_trading) then 'not_trading_on_a_main_exchange'
        when
            coalesce(stocks.is_common, stocks.is_trading) is null and names.permno is null
            and (
                stocks.has_joined_names
                or if(stocks.is_ciz, formats_with_names.has_ciz_names, formats_with_names.has_legacy_names)
            )
            then 'no_name_record'
    end::enum('delisting_row', 'not_common_stock', 'not_trading_on_a_main_exchange', 'no_name_record') as exclusion,
    stocks.is_ciz,
    coalesce(stocks.delisting_flag, if(exclusion = 'delisting_row', 'Y', null)) as delisting_flag,
    stocks.is_simulated
from ciz_first as stocks
cross join formats_with_names
left join {{ recent(ref('int_crsp_names_monthly'), 'month') }} as names
    on
        stocks.permno = names.permno and stocks.month = names.month
        and if(stocks.is_daily, stocks.date between names.first_date and names.last_date, names.is_last)
