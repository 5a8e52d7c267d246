{#
    A model whose YAML has `meta.by_key` promises that the rows of a key depend on no other row of the table `specs`, and
    on no series of the table `series` but those in the list `reads`. So a new measure leaves the others' rows alone.
    meta.key_digests holds a hash of all that each key's rows were built from.
#}

{# A query for each key and its digest, as they are now. #}
{% macro current_keys(python) %}
    {% set by_key, tables = model.config.meta.by_key, {} %}
    {% for parent in tailhouse.parents_of(model) %}
        {% do tables.update({parent.name: parent.schema ~ '.' ~ parent.alias}) %}
    {% endfor %}
    with shared as (
        select md5(string_agg(concat(month, digest), ' ' order by month)) as digest
        from ({{ tailhouse.current_inputs(python, without=[by_key.specs, by_key.series]) }})
    ),
    -- All series are laid out on one calendar.
    calendar as (select concat(min(month), max(month)) as span from {{ tables[by_key.series] }}),
    series as (select series_id, {{ tailhouse.digest_of_rows() }} as digest from {{ tables[by_key.series] }} group by 1),
    named as (
        select {{ by_key.key }} as key, hash(specs) as spec, unnest(list_append({{ by_key.reads }}, null)) as series_id
        from {{ tables[by_key.specs] }} as specs
    )
    select key, md5(concat(
        (from shared), (from calendar), string_agg(concat(spec, ' ', digest), ' ' order by spec, digest)
    )) as digest
    from named
    left join series using (series_id)
    group by key
{% endmacro %}


{#
    List the keys that are new, changed or gone in the variable `rebuild_keys`, and give the condition for their rows.
    If that would spare no more than half of the keys, the variable is null and there is no condition.
#}
{% macro changed_keys(keys, can_keep) %}
    {% set query %}
        set variable rebuild_keys = (
            select if(
                {{ can_keep }} and 2 * count_if(keys.digest = built.digest) > count(*),
                coalesce(list(key) filter (keys.digest is distinct from built.digest), []),
                null
            )
            from ({{ keys }}) as keys
            full join (from meta.key_digests where model = '{{ model.name }}') as built using (key)
        );
        select getvariable('rebuild_keys') is not null
    {% endset %}
    {% set condition = model.config.meta.by_key.key ~ " in (select unnest(getvariable('rebuild_keys')))" %}
    {{ return(condition if run_query(query)[0][0] else none) }}
{% endmacro %}


{% macro record_keys(keys) %}
    delete from meta.key_digests where model = '{{ model.name }}';
    {% if keys %} insert into meta.key_digests select '{{ model.name }}', key, digest from ({{ keys }}); {% endif %}
{% endmacro %}
