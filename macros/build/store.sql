{#
    What a cached model is built from, and the first month in which that has changed, if any. `changed_rows` is a
    condition, if only some keys need building again.
#}
{% macro plan_build() %}
    {% set python = tailhouse.describe_python() if model.language == 'python' else none %}
    {% set inputs = tailhouse.current_inputs(python) %}
    {% set existing = load_cached_relation(this) %}
    {% set can_keep = tailhouse.can_keep(existing) %}
    {% set changed = tailhouse.first_changed_month(inputs) if can_keep else '-infinity' %}
    {% set keys = tailhouse.current_keys(python) if changed and python and model.config.meta.get('by_key') else none %}
    {% if changed %}
        {% do run_hooks(pre_hooks, inside_transaction=false) %}
    {% endif %}
    {{ return({
        'existing': existing,
        'python': python,
        'inputs': inputs,
        'changed': changed,
        'keys': keys,
        'changed_rows': tailhouse.changed_keys(keys, can_keep) if keys else none,
        'scratch': make_intermediate_relation(this),
    }) }}
{% endmacro %}


{# Whether a build may start from what the model has stored. #}
{% macro can_keep(existing) %}
    {{ return(existing is not none and not should_full_refresh()) }}
{% endmacro %}


{#
    Replace the model's table or view, or only its rows of some keys or from the month `since`. A Python model's rows,
    and an update's, wait in the scratch table. The rows and their record commit together, so a killed build leaves no
    half state.
#}
{% macro store(plan, type, since=none) %}
    {% set relation = this.incorporate(type=type) %}
    {% if not plan.changed %}
        {% call noop_statement('main', 'UNCHANGED') %}{% endcall %}
        {{ return({'relations': [relation]}) }}
    {% endif %}
    {% do tailhouse.raise_model_error() if plan.python %}

    {% do run_hooks(pre_hooks, inside_transaction=true) %}
    {% set is_replaced = model.config.event_time ~ ' >= ' ~ since if since else plan.changed_rows %}
    {% call statement('replace' if plan.python or since else 'main') %}
        {% if is_replaced %}
            {{ tailhouse.add_to_digests(plan.changed_rows, -1) if plan.changed_rows }}
            delete from {{ relation }} where {{ is_replaced }};
            insert into {{ relation }} by name from {{ plan.scratch }} where {{ is_replaced }};
            drop table {{ plan.scratch }};
        {% else %}
            drop {{ plan.existing.type if plan.existing else type }} if exists {{ relation }};
            {% if plan.python %}
                alter table {{ plan.scratch }} rename to "{{ relation.identifier }}";
            {% elif type == 'view' %}
                {{ create_view_as(relation, compiled_code) }}
            {% else %}
                {{ create_table_as(false, relation, compiled_code) }}
            {% endif %}
        {% endif %}
    {% endcall %}
    {% if is_replaced %}
        {% call noop_statement('main', 'UPDATED') %}{{ compiled_code }}{% endcall %}
    {% else %}
        {% do create_indexes(relation) %}
        {% do tailhouse.describe(relation) %}
    {% endif %}
    {% do run_hooks(post_hooks, inside_transaction=true) %}
    {% call statement('record') %}
        {% if type == 'view' %} {{ tailhouse.record_view_digests(plan.inputs) }}
        {% elif plan.changed_rows and not post_hooks %} {{ tailhouse.add_to_digests(plan.changed_rows, 1) }}
        {% else %} {{ tailhouse.record_digests(since) }}
        {% endif %}
        {{ tailhouse.record_inputs(plan.inputs) }}
        {{ tailhouse.record_keys(plan['keys']) if plan.python }}
    {% endcall %}
    {% do adapter.commit() %}
    {% do run_hooks(post_hooks, inside_transaction=false) %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}


{# Store the descriptions. Under a contract the columns are known, which saves the catalog queries of persist_docs. #}
{% macro describe(relation) %}
    {% if model.config.contract.enforced and config.persist_relation_docs() and config.persist_column_docs() %}
        {% call statement('describe') %}
            comment on {{ relation.type }} {{ relation }} is {{ tailhouse.text_literal(model.description) }};
            {% for column in model.columns.values() %}
                comment on column {{ relation }}."{{ column.name }}" is {{ tailhouse.text_literal(column.description) }};
            {% endfor %}
        {% endcall %}
    {% else %}
        {% do persist_docs(relation, model) %}
    {% endif %}
{% endmacro %}
