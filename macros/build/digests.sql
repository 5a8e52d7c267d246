{#
    The record behind cached models. meta.digests holds a hash of each table's rows for every month of its event_time.
    meta.built_from holds the same for the inputs that the table was last built from. Whatever has no date, the model's
    own code and settings included, counts under the month -infinity.
#}

{#
    A query for the month and digest of everything that the model is built from, as it is now. A model that is only ever
    built whole gets one row, which is quicker to find and to store.
#}
{% macro current_inputs(python, without=[]) %}
    {% set recipe = [compiled_code, python, model.description, model.columns, model.config.meta] %}
    {% do recipe.extend([model.config.materialized, model.config.get('event_time')]) %}
    {% set parents = tailhouse.parents_of(model) | map(attribute='name') | reject('in', without) | list %}
    {% set by_month = model.config.get('event_time') and model.config.materialized != 'cached_table' %}
    {% set month = 'month' if by_month else "date '-infinity'" %}
    select {{ month }} as month, concat(sum(hash(model, inputs.month, digest)), if({{ month }} = '-infinity', concat(
        ' {{ local_md5(recipe | string) }}',
        -- An input without a digest, such as a plain dbt table, may have changed at any time.
        if(list_unique(list(model)) < {{ parents | length }}, '{{ invocation_id }}', '')
    ), '')) as digest
    from (
        from meta.digests where model in ('{{ parents | join("', '") }}')
        union all select null, date '-infinity', ''
    ) as inputs
    {{ 'group by month' if by_month }}
{% endmacro %}


{# The same for a raw table: its files, and the code that read them. #}
{% macro current_files() %}
    select date '-infinity' as month, md5(concat(
        '{{ model.config.get("event_time") }}',
        coalesce(string_agg(concat(path, version), ' ' order by path), '{{ invocation_id }}')
    )) as digest
    from meta.loaded_files
    where raw_table = '{{ model.name }}'
{% endmacro %}


{# The first month in which the inputs differ from those of the last build: none, a date, or '-infinity'. #}
{% macro first_changed_month(inputs) %}
    {% set query %}
        select min(month)::varchar from (
            select month
            from (from ({{ inputs }}) union all select month, digest from meta.built_from where model = '{{ model.name }}')
            group by month, digest having count(*) = 1
        )
    {% endset %}
    {{ return(run_query(query)[0][0]) }}
{% endmacro %}


{# Whether a table's rows of one month are those that the model has stored. #}
{% macro is_as_stored(table, month) %}
    {% set query %}
        select (select digest from meta.digests where model = '{{ model.name }}' and month = {{ month }})
            is not distinct from if(count(*) > 0, {{ tailhouse.digest_of_rows() }}, null)
        from {{ table }}
        where {{ tailhouse.month_of_row() }} = {{ month }}
    {% endset %}
    {{ return(run_query(query)[0][0]) }}
{% endmacro %}


{% macro record_inputs(inputs) %}
    delete from meta.built_from where model = '{{ model.name }}';
    insert into meta.built_from select '{{ model.name }}', month, digest from ({{ inputs }});
{% endmacro %}


{% macro record_digests(since=none) %}
    delete from meta.digests where model = '{{ model.name }}' {% if since %} and month >= {{ since }} {% endif %};
    insert into meta.digests
    select '{{ model.name }}', {{ tailhouse.month_of_row() }}, {{ tailhouse.digest_of_rows() }}
    from {{ this }}
    {% if since %} where {{ model.config.event_time }} >= {{ since }} {% endif %}
    group by 2
    {% if not since %} union all {{ tailhouse.digest_of_columns() }} {% endif %};
{% endmacro %}


{# Hashes add up, so some rows can leave the digests, with a `sign` of -1, or join them, without reading the others. #}
{% macro add_to_digests(condition, sign) %}
    {% set of_rows %} model = '{{ model.name }}' and contains(digest, ':') {% endset %}
    create or replace temporary table summed_digests as
    select month, concat(sum(row_count), ':', sum(row_hashes)) as digest
    from (
        select month, split_part(digest, ':', 1)::bigint as row_count, split_part(digest, ':', 2)::hugeint as row_hashes
        from meta.digests where {{ of_rows }}
        union all
        select {{ tailhouse.month_of_row() }}, {{ sign }} * count(*), {{ sign }} * {{ tailhouse.sum_of_row_hashes() }}
        from {{ this }} where {{ condition }} group by 1
    )
    group by month having sum(row_count) <> 0;
    delete from meta.digests where {{ of_rows }};
    insert into meta.digests select '{{ model.name }}', month, digest from summed_digests;
{% endmacro %}


{# A view is not read to hash it. It changes when its inputs do. #}
{% macro record_view_digests(inputs) %}
    delete from meta.digests where model = '{{ model.name }}';
    insert into meta.digests
    select '{{ model.name }}', month, digest from ({{ inputs }});
{% endmacro %}


{# A raw table's digests are summed from those of its files, so that only the rows of new files are hashed. #}
{% macro record_file_digests() %}
    {% set loaded %}
        select raw_table, path, concat(version, ' {{ model.config.get("event_time") }}') as version
        from meta.loaded_files where raw_table = '{{ model.name }}'
    {% endset %}
    delete from meta.file_digests
    where raw_table = '{{ model.name }}' and (raw_table, path, version) not in ({{ loaded }});
    insert into meta.file_digests
    with fresh as (from ({{ loaded }}) anti join meta.file_digests using (raw_table, path, version))
    select raw_table, path, version, month, row_count, row_hashes
    from (
        select
            path, {{ tailhouse.month_of_row() }} as month, count(*) as row_count,
            {{ tailhouse.sum_of_row_hashes() }} as row_hashes
        from {{ this }}
        where path in (select path from fresh)
        group by 1, 2
    )
    inner join fresh using (path);

    delete from meta.digests where model = '{{ model.name }}';
    insert into meta.digests
    select raw_table, month, concat(sum(row_count), ':', sum(row_hashes))
    from meta.file_digests where raw_table = '{{ model.name }}'
    group by all
    union all {{ tailhouse.digest_of_columns() }};
{% endmacro %}


{% macro month_of_row() -%}
    {%- set event_time = model.config.get('event_time') -%}
    coalesce({{ "date_trunc('month', " ~ event_time ~ ")::date, " if event_time }}date '-infinity')
{%- endmacro %}


{% macro digest_of_rows() -%}
    concat(count(*), ':', {{ tailhouse.sum_of_row_hashes() }})
{%- endmacro %}


{% macro sum_of_row_hashes() -%}
    sum(hash(hash(*columns(*))))
{%- endmacro %}


{% macro digest_of_columns() -%}
    select '{{ model.name }}', date '-infinity', md5(string_agg(concat(column_name, column_type)))
    from (describe {{ this }})
{%- endmacro %}


{% macro parents_of(node) %}
    {% set parents = [] %}
    {% for id in node.depends_on.nodes | unique | sort %}
        {% do parents.append(graph.nodes.get(id) or graph.sources[id]) %}
    {% endfor %}
    {{ return(parents) }}
{% endmacro %}
