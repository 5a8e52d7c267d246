{{ config(event_time='first_date') }}

-- A file's median spread is taken to lie between 3 and 1,500 basis points, which leaves two ranges that fit two units.
with files as (
    select
        path,
        min(date) as first_date,
        min(unit_hint) as unit_hint,
        count(distinct coalesce(unit_hint, '')) as hint_count,
        median(spread) filter (spread > 0) as typical
    from {{ ref('stg_cds__quotes') }}
    group by path
)

select
    path,
    first_date,
    case
        when hint_count > 1
            then error(path || ' holds tables whose spreads may be in different units. Save each as its own file.')
        when unit_hint = 'percent_signs' then 'percent'
        -- A hint that does not come from the file's name starts with its source.
        when unit_hint <> 'usually_decimal' then regexp_extract(unit_hint, '\S+$')
        when typical is null or typical < if(unit_hint = 'usually_decimal', 0.15, 0.03) then 'decimal'
        when typical between if(unit_hint = 'usually_decimal', 0.5, 0.15) and 3 then 'percent'
        when typical > 15 then 'basis_points'
        else error(format(
            '{}: its median spread, {:g}, could be in {}. {}',
            path, typical, if(typical < 3, 'decimals or percent', 'percent or basis points'),
            'Say which by putting `decimals`, `percent` or `basis-points` in the file''s name, '
            || 'or under `units` in files.yml.'
        ))
    end as spread_unit,
    case
        when unit_hint = 'percent_signs' then 'percent_signs'
        when contains(unit_hint, ' ') then split_part(unit_hint, ' ', 1)
        when unit_hint <> 'usually_decimal' then 'file_name'
        else 'median_spread'
    end as settled_by
from files
order by path
