{{ config(materialized='incremental_by_month', event_time='month') }}

with quotes as (
    select
        underlying,
        date,
        count(call_price) + count(put_price) as contract_count,
        greatest({{ share_of('call_price = 0') }}, {{ share_of('put_price = 0') }}) as missing_share,
        sum(hash(expiry, strike, call_price, put_price)) as chain_hash
    from {{ recent(ref('int_option_strikes')) }}
    group by underlying, date
),

forwards as (
    select
        underlying,
        date,
        median(abs(forward / spot - 1)) as forward_gap
    from {{ recent(ref('int_option_slices')) }}
    where forward_source = 'parity' and calendar_days between 1 and 60
    group by underlying, date
),

files as (
    select
        underlying,
        date,
        min(first_path) as path
    from {{ recent(ref('int_option_listings')) }}
    group by underlying, date
),

chains as (
    select
        quoted.*,
        quotes.contract_count,
        quotes.missing_share,
        forwards.forward_gap,
        files.path,
        date_trunc('month', date)::date as month,
        quotes.chain_hash = lag(quotes.chain_hash) over (partition by underlying, month order by date) as is_unchanged
    from {{ recent(ref('int_option_days')) }} as quoted
    inner join quotes using (underlying, date)
    inner join files using (underlying, date)
    left join forwards using (underlying, date)
)

select
    'options' as suite,
    -- Single names come and go, and there may be thousands.
    if(is_index, underlying, 'stocks and funds') as subject,
    month,
    {{ first_of_many('path') }} as path,
    -- Chains often come in a file a day, so each statistic names the file of its own worst day.
    map {
        'lowest': arg_min(path, (atm_volatility, path)) filter (atm_volatility is not null),
        'highest': arg_max(path, (atm_volatility, path)) filter (atm_volatility is not null),
        'forward_gap': arg_max(path, (forward_gap, path)) filter (forward_gap is not null),
        'contract_count': arg_min(path, (contract_count, path)),
        'missing_share': arg_max(path, (missing_share, path)),
        'unchanged_share': min(path) filter (is_unchanged),
        'closed_days': min(path) filter (horizon_status = 'market_closed')
    } as paths,
    bool_or(is_simulated) as is_simulated,
    {{ days_present('date') }} as days,
    min(atm_volatility) as lowest,
    max(atm_volatility) as highest,
    max(forward_gap) as forward_gap,
    min(contract_count) as contract_count,
    max(missing_share) as missing_share,
    {{ share_of('is_unchanged') }} as unchanged_share
from chains
group by subject, month
