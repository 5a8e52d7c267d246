{{ config(event_time='date') }}

-- Each stock's delisting, once for the daily panel and once for the monthly, from its table or from a price row.
with prices as not materialized (
    select * from {{ ref('raw_crsp_prices') }}
),

final_names as (
    select * from {{ ref('int_crsp_names') }}
    where is_delisted
),

last_rows as (
    select * from prices
    where
        if(
            format = 'ciz',
            coalesce(delflg <> 'N', tradingstatusflg = 'D'),
            dlstcd is not null or dlret is not null
        )

    union all

    -- A CIZ file with neither column leaves it to the names.
    select prices.* from prices
    inner join final_names
        on
            prices.permno = final_names.permno
            and date_trunc('month', prices.date) = date_trunc('month', final_names.first_date)
    where
        prices.format = 'ciz' and prices.delflg is null and prices.tradingstatusflg is null
        and (prices.frequency = 'monthly' or prices.date between final_names.first_date and final_names.last_date)
),

stated as (
    select
        *,
        true as is_table
    from {{ ref('raw_crsp_delistings') }}
    -- A legacy table also has a row for each stock that is still listed.
    where format = 'ciz' or dlstcd is not null or dlret is not null

    union all by name

    select
        path,
        format,
        permno,
        dlstcd,
        delactiontype,
        delreasontype,
        rejection,
        if(frequency = 'daily', 'daily', 'monthly') as frequency,
        if(format = 'ciz' and frequency = 'monthly', date, coalesce(dlstdt, date)) as dlstdt,
        coalesce(dlret, if(format = 'ciz' and frequency = 'daily', ret, null)) as dlret,
        false as is_table
    from last_rows
),

records as (
    select
        path,
        permno,
        is_table,
        frequency,
        format = 'ciz' as is_ciz,
        dlstdt as date,
        if(is_table, null, dlstdt) as row_date,
        if(dlret >= -1, dlret, null) as delisting_return,
        -- Shumway's codes, and the reasons that replaced them.
        coalesce(
            dlstcd = 500 or dlstcd between 520 and 584,
            delactiontype = 'GDR' and coalesce(delreasontype, 'UNAV') in (
                'UNAV', 'MVOT', 'MTMK', 'SHLD', 'LP', 'INSC', 'INSF', 'CORQ',
                'DERE', 'BKPY', 'OFFRE', 'DELQ', 'FARG', 'EQRQ', 'DEEX', 'FING'
            )
        ) as is_for_performance
    from stated
    -- Codes below 200 mark a stock that is still listed.
    where rejection is null and coalesce(dlstcd, 200) >= 200
),

agreed as (
    {{ one_row_per(
        'records',
        ['permno', 'frequency', 'is_ciz', 'is_table', 'row_date'],
        ['date', 'delisting_return', 'is_for_performance']
    ) }}
),

ranked as (
    select
        agreed.*,
        panels.is_daily,
        coalesce((agreed.frequency = 'daily') = panels.is_daily, true) as is_own_frequency,
        -- A monthly CIZ row knows the month to which CRSP gives the return, which may follow the delisting date's.
        is_own_frequency and agreed.is_ciz and not (agreed.is_table or panels.is_daily) as is_flagged_month
    from agreed
    cross join (values (true), (false)) as panels (is_daily)
)

select
    is_daily,
    permno,
    arg_min(date, (not is_flagged_month, not is_table, frequency = 'monthly', not is_ciz, date)) as date,
    arg_min(delisting_return, (not is_ciz, not is_own_frequency, not is_table, ranked.date, path)) as delisting_return,
    arg_min(is_for_performance, (not is_ciz, not is_table, ranked.date, path)) as is_for_performance
from ranked
group by is_daily, permno
