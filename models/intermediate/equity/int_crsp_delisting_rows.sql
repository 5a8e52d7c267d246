{{ config(materialized='incremental_by_month', event_time='date') }}

-- The last row of each stock that delisted from the universe, with its delisting return compounded in.
-- It stands in for the stock's price rows from `date` to `last_replaced_date`.
with imputations as (
    select *
    from (
        values ('shumway', -0.30, -0.55), ('open_source', -0.35, -0.55), ('flat', -0.30, -0.30), ('none', null, null)
    ) as rules (name, elsewhere, on_nasdaq)
    where rules.name = {{ setting('delisting_imputation') }}
),

delistings as (
    select
        * exclude (date),
        date_trunc('month', delisted.date)::date as month,
        if(is_daily, delisted.date, month) as date
    from {{ recent(ref('int_crsp_delistings')) }} as delisted
),

nearby as (
    select
        delistings.*,
        crsp.* exclude (is_daily, permno, date),  -- noqa: RF02
        crsp.date as row_date,
        crsp.date = delistings.date as is_same_date,
        -- In a daily CIZ file without flags, the delisting row is known only by following the delisting date.
        crsp.is_daily and crsp.is_ciz and crsp.delisting_flag is null and crsp.date > delistings.date as is_unflagged
    from delistings
    inner join {{ recent(ref('int_crsp_rows'), months=1) }} as crsp
        on
            delistings.permno = crsp.permno and delistings.is_daily = crsp.is_daily
            and crsp.date between (delistings.month - interval 1 month)::date and delistings.date + 10
),

last_rows as (
    select
        is_daily,
        permno,
        date,
        any_value(delisting_return) as delisting_return,
        any_value(is_for_performance) as is_for_performance,
        max(total_return) filter (where is_same_date and exclusion is distinct from 'delisting_row') as price_return,
        max(price) filter (where is_same_date) as price,
        max(market_cap) filter (where is_same_date) as market_cap,
        max(coalesce(delisting_flag, 'unstated')) filter (where is_same_date and is_ciz and not is_daily) as ciz_flag,
        coalesce(max(row_date) filter (where is_unflagged), date) as last_replaced_date,
        count(*) filter (where (is_same_date or is_unflagged) and exclusion is null) as replaced_count,
        arg_max(exchange_code, row_date) filter (where exclusion is null) as exchange_code,
        arg_max(sic, row_date) filter (where exclusion is null) as sic,
        bool_or(is_simulated) as is_simulated
    from nearby
    group by is_daily, permno, date
    -- A delisting row is judged by the rows before it: its own description says only that the stock has gone.
    having bool_or(exclusion is null and row_date <= date)
),

applied as (
    select
        last_rows.*,
        -- A monthly CIZ return already holds the delisting return, unless it is flagged G or M.
        coalesce(last_rows.ciz_flag in ('A', 'P', 'V'), false) as is_included,
        if(
            last_rows.is_for_performance and last_rows.delisting_return is null and not is_included,
            if(last_rows.exchange_code = 3, imputations.on_nasdaq, imputations.elsewhere), null
        )::double as imputed_return,
        if(
            last_rows.price_return is not null and (is_included or last_rows.ciz_flag = 'unstated'),
            null, last_rows.delisting_return
        ) as stated_return,
        coalesce(stated_return, imputed_return) as added_return
    from last_rows
    cross join imputations
    where last_rows.ciz_flag is distinct from 'N'
)

select
    is_daily,
    permno,
    date,
    coalesce((1 + price_return) * (1 + added_return) - 1, price_return, added_return) as total_return,
    price,
    market_cap,
    exchange_code,
    sic,
    last_replaced_date,
    replaced_count,
    imputed_return is not null as is_imputed,
    is_simulated
from applied
where total_return is not null or replaced_count > 0
