{{ config(event_time='date') }}

with assets as (
    select distinct asset_id from {{ ref('int_asset_days') }}
),

-- A row without a ticker must be the total of the others.
lines as (
    select *
    from {{ ref('stg_portfolios__holdings') }}
    window file_day as (partition by path, portfolio_id, date)
    qualify
        case
            when asset_id is not null then true
            when abs(sum(amount) filter (where asset_id is not null) over file_day - amount) <= 0.002 * abs(amount)
                then false
            else error(concat(
                path, ' has a row without a ticker, for ', amount, '. Give it one, call it CASH, or remove it.'
            ))
        end
),

-- A ticker matches its prices however its share class is set off: BRK.B, BRK/B or BRK-B.
spellings as (
    select
        translate(asset_id, './ ', '---') as spelling,
        min(asset_id) as asset_id
    from assets
    group by all
),

named as (
    select
        lines.* exclude (asset_id),
        case
            when lines.asset_id = 'CASH' then 'CASH'
            else coalesce(assets.asset_id, spellings.asset_id, if(lines.asset_id = 'USD', 'CASH', lines.asset_id))
        end as asset_id,
        sum(lines.amount) over file_day as net,
        sum(abs(lines.amount)) over file_day as gross,
        bool_and(lines.may_be_percent) over file_day as are_all_bare
    from lines
    left join assets on lines.asset_id = assets.asset_id
    left join spellings on translate(lines.asset_id, './ ', '---') = spellings.spelling
    window file_day as (partition by lines.path, lines.portfolio_id, lines.date)
),

-- Several lots of one ticker add up.
positions as (
    select
        path,
        portfolio_id,
        date,
        asset_id,
        unit,
        sum(
            case
                when not may_be_percent or gross <= 10 then amount
                when are_all_bare and abs(net - 100) <= 2 then amount / 100
                else error(concat(
                    path, ' has weights that add up to ', round(net, 2), ', which may be decimals or percent. ',
                    'Give each a percent sign, or call the column `value` if they are amounts of money.'
                ))
            end
            order by amount
        ) as amount
    from named
    group by all
),

agreed as (
    {{ one_row_per('positions', ['portfolio_id', 'date', 'asset_id'], ['unit', 'amount']) }}
)

select
    *,
    asset_id = 'CASH' or asset_id in (select assets.asset_id from assets) as is_known
from agreed
window portfolio as (partition by portfolio_id), portfolio_day as (partition by portfolio_id, date)
qualify
    case
        when portfolio_id in (select assets.asset_id from assets)
            then error(concat(path, ' names a portfolio ', portfolio_id, ', which is also an asset. Rename it.'))
        when date is null and count(date) over portfolio > 0
            then error(concat(
                path, ' has holdings of ', portfolio_id, ' without a date, and others have one. Date all or none.'
            ))
        when count(distinct path) over portfolio_day > 1
            then error(concat(
                min(path) over portfolio_day, ' and ', max(path) over portfolio_day, ' give different holdings of ',
                portfolio_id, coalesce(' on ' || date, ''), '. Remove one, or join them in one file.'
            ))
        else true
    end
order by portfolio_id, date, asset_id
