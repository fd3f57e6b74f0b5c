"""A seeded user calls methods and works the page.

Brute force checks each count against a model of what the user said, and another model follows the truth.
"""

import json
import re
from dataclasses import dataclass, replace
from html.parser import HTMLParser
from itertools import permutations
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import oracle
from app.said import STATEMENTS, Said
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule
from page import html, send
from public.linear_data import simulate

import mecviz
from mecviz import MecvizError
from mecviz.app.runtime.html import ACTIONS
from mecviz.app.runtime.screen import PANELS
from mecviz.document.editing import as_drawn
from mecviz.public.mec import document_of

DAGS = ["a -> b -> c; b -> d", "a -> b -> c -> d; a -> c; b -> d; d -> e <- f"]
LARGE = "a -- b -- c -- d -- a -- c; b -- d; e -- f; g; h; i; j; k; l; m"  # for pages and parts
OTHERS = [LARGE, "a -- b -- c -- a; c -- d", "a -> b -- c -- a", "a -> b -> c -> a; c -- d"]
EXAMPLES = ["diamond", "paper-1", "new"]
TYPED = ["a -> b", "c -> b", *STATEMENTS, "a", "c", "?", *DAGS, *OTHERS]
NUMBERS = ["0", "1", "2", "2.0", "-1", ""]
SIMULATIONS = {"run_experiment", "simulate_plan"}
NEED_A_TRUTH = {"reveal", "collect_rows", *SIMULATIONS}
RECORDINGS = {"record", "record_ticks", "record_and_learn_again"}
LEARNING = {"record_and_learn_again", "learn_class", "explore_rival", "shift_tier", "offer"}
EDITS = {"add_node_at", "delete_picked", "remark", "rename", "repair", "tap_node", "type_edges", "retype"}


@dataclass(eq=False)
class Graph:
    """One opening of a graph."""

    default: frozenset | None = None  # the truth that was drawn for want of any


@dataclass(frozen=True)
class State:
    graph: Graph
    truth: frozenset | None = None
    aside: tuple | None = None  # holds the truth that a challenge put aside
    over: bool = False

    def left(self):
        return State(self.graph, self.aside[0]) if self.aside else self


class Controls(HTMLParser):
    """Each way to use each control, as the messages that the page would send."""

    def __init__(self, markup, random):
        super().__init__()
        self.random, self.messages, self.fields, self.select = random, [], {}, None
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        given, choose = dict(attributes), self.random.choice
        message = [given["data-act"], *json.loads(given["data-args"])] if "data-act" in given else None
        if tag == "datalist" or (tag == "select" and "disabled" in given):
            self.select = None
        elif "disabled" in given or given.get("type") == "file":
            return
        elif tag == "select":
            self.select = message, given.get("name")
        elif tag == "option" and self.select and (value := given["value"]):
            if self.select[0] and (self.select[0][0] != "pick_example" or value in EXAMPLES):
                self.messages.append([*self.select[0], value])
            elif not self.select[0] and " " not in value and self.random.random() < 0.3:
                self.fields[self.select[1]] = value
            self.fields.setdefault(self.select[1], value)
        elif tag == "form":
            self.fields = {}
            self.messages.append([*message, self.fields])
        elif message:
            values = {"checkbox": "checked" not in given, "range": choose("019"), "number": choose(NUMBERS)}
            extra = [values[given["type"]]] if given.get("type") in values else []
            self.messages.append([*message, *extra, *([0] if "data-pick" in given else [])])
        elif tag == "button" and "name" in given and self.random.random() < 0.5:
            self.fields[given["name"]] = given["value"]
        elif tag in ("input", "textarea"):
            self.fields[given["name"]] = choose(NUMBERS if given.get("type") == "number" else TYPED)


def drawn(mec, seed):
    return frozenset(mec.sample(1, seed)[0].edges)


def recorded(mec):
    return {pair for step in mec.steps if step.origin == "recorded" for pair in step.arcs}


def described(truth):
    return truth and (set(truth.arrows), truth.seed, truth.hidden)


def loaded_truth(source):
    chains = [chain.split() for chain in source.split(";")]
    arrows = [w[i : i + 3] for w in chains for i in range(0, len(w) - 1, 2)]
    return frozenset((a, b) if way == "->" else (b, a) for a, way, b in arrows) if source in DAGS else None


class User(RuleBasedStateMachine):
    detours = statements_checked = learned_under_knowledge = 0

    @initialize(
        source=st.sampled_from(DAGS + OTHERS), seed=st.none() | st.integers(0, 2), luck=st.integers(0, 10**6)
    )
    def open(self, source, seed, luck):
        self.random = Random(luck)
        valid = source != OTHERS[-1]
        self.explorer = mecviz.explore(source, seed=seed if valid else None, panels=PANELS[:1] + PANELS[2:])
        truth = drawn(self.explorer.mec, seed) if valid and seed is not None else loaded_truth(source)
        self.states, self.now = [State(Graph(), truth)], 0
        self.sayings = [Said()]  # one for each state

    def teardown(self):
        if hasattr(self, "explorer"):
            self.explorer.close()

    @property
    def state(self):
        return self.states[self.now]

    @property
    def truth(self):
        return self.state.truth or self.state.graph.default

    def playing(self, state):
        return bool(state.aside) and not state.over

    def perform(self, name, do, argument=None, says=lambda said: said):
        """Do something, and move the models as an action of this name should. `says` is what it states."""
        explorer, state, before = self.explorer, self.state, self.explorer.mec
        self.graph_before, truth = explorer._session.graph, explorer._session.document.truth
        self.was_drawn = bool(truth and truth.from_drawing)
        try:
            do()
        except MecvizError:
            assert explorer.mec is before
            return
        assert not explorer.status.startswith("That failed"), (name, explorer.status)
        moved = explorer._session.history.now - self.now
        if name == "travel":
            self.now += moved
            return
        if name in NEED_A_TRUTH and not self.truth and document_of(explorer.mec).truth:
            state.graph.default = drawn(before, 0)
        if name == "reveal" and state.aside and (before.count() > 1 or not self.playing(state)):
            puzzle = state.graph, state.truth
            self.states = [
                replace(s, over=True) if s.aside and (s.graph, s.truth) == puzzle else s for s in self.states
            ]
        if moved:
            self.states[self.now + 1 :] = [self.after(name, state, before, argument)]
            self.sayings[self.now + 1 :] = [self.said_after(name, says(self.sayings[self.now]))]
            self.now += 1
        if explorer.mec and name in NEED_A_TRUTH | {"record", "record_ticks", "assigned"}:
            self.yield_to_records()
        if moved and name in SIMULATIONS:
            assert self.truth >= set(explorer.mec.steps[-1].arcs) and explorer.mec.count()
        if moved and name in ("record", "record_ticks"):
            assert explorer.mec.steps[-1].origin == "recorded" and explorer.mec.count()

    def said_after(self, name, said):
        if name in ("reset", "start_challenge"):
            return Said()
        if name in RECORDINGS:
            return said.recording(self.explorer.mec)
        return said.on(self.explorer._session.graph.nodes)

    def yield_to_records(self):
        """A truth that a recorded result contradicts gives way to one that none does."""
        mec = self.explorer.mec
        if self.truth and not self.truth >= recorded(mec):
            truth = frozenset(document_of(mec).truth.arrows)
            assert truth >= recorded(mec) and truth in oracle.extensions(mec.directed, mec.undirected)
            self.states[self.now] = replace(self.state, truth=truth)

    def after(self, name, state, before, argument):
        mec = self.explorer.mec
        if name == "reset":
            return state.left()
        if name == "draw_truth":
            return State(state.graph, drawn(before, argument))
        if name == "start_challenge":
            return State(state.graph, drawn(mec, argument), (state.left().truth,))
        if name == "opened":
            return argument
        if name in LEARNING and self.explorer._session.graph is not self.graph_before:
            return State(Graph())
        if name == "assigned" and self.playing(state):
            return replace(state, over=True) if before.knowledge else state.left()
        if name in EDITS and self.explorer._session.graph is not self.graph_before:
            document = self.explorer._session.document
            if name == "rename" and state.aside and document.challenge:  # it outlasts a new name
                truth, aside = document.truth, document.challenge.truth
                return State(
                    Graph(), frozenset(truth.arrows), (aside and frozenset(aside.arrows),), state.over
                )
            return self.edited(state.left())
        return state

    def edited(self, state):
        """A truth that was given or drawn stays while it is a DAG of the class; a drawn DAG is its own."""
        mec, document = self.explorer.mec, self.explorer._session.document
        if not mec:
            return State(Graph())
        truth = document.truth and frozenset(document.truth.arrows)
        dags, old = oracle.extensions(mec.directed, mec.undirected), state.truth or state.graph.default
        if document.chosen_truth and document.chosen_truth.from_drawing:
            assert truth in dags and (truth == old or not old)
        elif document.chosen_truth:
            assert (
                truth == old if old in dags and not self.was_drawn and old >= recorded(mec) else truth in dags
            )
            assert truth >= recorded(mec)
        else:
            drawn = document.drawn
            assert truth == (frozenset(drawn.directed) if drawn and not drawn.undirected else None)
        return State(Graph(), truth)

    def messages(self):
        scene = [element["data"] for element in self.explorer.children[0].scene["elements"]]
        messages = Controls(html(self.explorer), self.random).messages
        messages += [
            ["tap_edge", *data["ends"]] if "ends" in data else ["tap_node", data["vertex"]] for data in scene
        ]
        if not self.explorer._session.document.in_columns:  # where a drag says something
            messages += [["drag", data["vertex"], 5, 5] for data in scene[:1]]
        return messages + ([["add_node_at", 9, 9]] if self.explorer.children[0].marks["editing"] else [])

    @rule(times=st.integers(1, 6))
    def use_the_page(self, times):
        for _ in range(times):
            messages = self.messages()
            name = self.random.choice(sorted({message[0] for message in messages}))
            self.send(*self.random.choice([message for message in messages if message[0] == name]))

    def send(self, name, *arguments):
        if name == "open_guide":  # which must leave no trace
            for message in (["open_guide"], ["open_scene", "assume"], ["tap_edge", 0, 1], ["leave_guide"]):
                send(self.explorer, *message)
            return
        kind, argument = name, None
        says = self.what_it_says(name, arguments)
        if name in ("draw_truth", "start_challenge"):
            argument = int(float(arguments[0]["seed"] or 0))
        elif name == "offer" and "No DAG of the class" in self.explorer.status:
            kind = "record_and_learn_again"
        elif name == "pick_example":
            kind, argument = "opened", State(Graph())
        elif name == "paste" and self.edits_the_text(arguments[0]):
            kind = "retype"
        elif name == "paste" and arguments[0].get("use") != "knowledge":
            source = arguments[0]["text"]
            kind, argument = "opened", State(Graph(), loaded_truth(source))
            if source in ("a -> b", "c -> b"):
                argument = State(Graph(), frozenset({tuple(source.split(" -> "))}))
        says = Said.forgotten if kind == "opened" else says
        self.perform(kind, lambda: send(self.explorer, name, *arguments), argument, says)

    def edits_the_text(self, fields):
        nodes = set(map(str, self.explorer._session.graph.nodes))
        is_a_graph = fields.get("use") != "knowledge" and fields["text"] not in STATEMENTS
        has_draft = ";\n" in html(self.explorer, "panel")
        return is_a_graph and has_draft and not nodes.isdisjoint(re.findall(r"\w+", fields["text"]))

    def what_it_says(self, name, arguments):
        session, mec = self.explorer._session, self.explorer.mec
        if name == "type_knowledge" or (name == "paste" and arguments[0].get("use") == "knowledge"):
            typed = arguments[0].get("knowledge") or arguments[0]["text"]
            return lambda said: said.typing(typed, mec)
        if name in ("tap_edge", "assume") and not session.editing:
            return lambda said: said.excepting(mec, *session.graph.pair(arguments[:2]), name == "tap_edge")
        if name == "shift_tier":
            return lambda said: said.shifting(mec.nodes, mec.nodes[arguments[0]], arguments[1])
        if name == "remove_step":
            chips = html(self.explorer, "statusbar")
            return lambda said: said.removing(chips, arguments[0])
        if name == "rename":
            (old,), new = session.view.picked, arguments[0]["name"].strip()
            return lambda said: said.renaming(old, new)
        return lambda said: said

    @rule(tab=st.sampled_from(PANELS[2:]))
    def turn_to(self, tab):
        self.send("show_tab", tab)
        self.use_the_page(6)

    @rule(name=st.sampled_from(["tap", "orient", "release", "intervene", "suppose", "exclude", "preview"]))
    def call_on_nodes(self, name):
        a, b = (self.random.choice("abcd") for _ in "ab")
        arguments = {"intervene": [a], "preview": [a], "exclude": [[a]], "suppose": [a, [b]]}.get(
            name, [a, b]
        )
        kind = "run_experiment" if name == "intervene" else name
        mec, is_on_an_edge = self.explorer.mec, name in ("tap", "orient", "release")
        self.perform(
            kind,
            lambda: getattr(self.explorer, name)(*arguments),
            says=lambda said: said.excepting(mec, a, b, name != "orient") if is_on_an_edge else said,
        )

    @rule(typed=st.sampled_from(sorted(STATEMENTS)))
    def state_and_edit(self, typed):
        self.send("type_knowledge", {"knowledge": typed})
        for _ in range(2):
            edit = *self.random.sample("abcd", 2), self.random.choice(["->", "--", "--", "drop"])
            self.perform("remark", lambda edit=edit: self.explorer.mend(*edit))
            self.the_count_and_the_truth_are_right()

    @rule()
    def rename(self):
        if nodes := self.explorer._session.graph.nodes:
            old, new = self.random.choice(nodes[:4]), self.random.choice("abcdq")
            self.perform(
                "rename",
                lambda: self.explorer.rename_node(old, new),
                says=lambda said: said.renaming(old, new),
            )

    @rule(given=st.none() | st.just(["c"]))
    def ask(self, given):
        self.perform("ask", lambda: self.explorer.ask("a", self.random.choice("bd"), given=given))
        self.use_the_page(3)

    @rule()
    def draw(self):
        self.send("edit", True)
        for _ in range(self.random.randint(1, 3)):
            if elements := [element["data"] for element in self.explorer.children[0].scene["elements"]]:
                data = self.random.choice(elements)
                self.send(*(["tap_edge", *data["ends"]] if "ends" in data else ["tap_node", data["vertex"]]))
            self.use_the_page(1)
        self.send("edit", False)

    @rule(saved=st.booleans())
    def detour(self, saved):
        """Into a broken graph and straight out again, maybe by way of a file. It must cost nothing."""
        explorer, mec = self.explorer, self.explorer.mec
        if not (mec and mec.count()) or self.state.aside or not (breaking := self.breaking_arrows(mec)):
            return
        before, (a, b) = document_of(mec), self.random.choice(breaking)
        self.perform("remark", lambda: explorer.mend(a, b, "->"))
        assert explorer.mec is None
        if saved:
            with TemporaryDirectory() as folder:
                explorer.save(Path(folder, "work.json"))
                self.perform("opened", lambda: explorer.load(Path(folder, "work.json")), self.state)
        self.perform("remark", lambda: explorer.mend(a, b, "drop"))
        after = document_of(explorer.mec)
        assert explorer.mec.count() == mec.count() and set(after.steps) == set(before.steps)
        assert (after.question, after.excluded, after.costs) == (
            before.question,
            before.excluded,
            before.costs,
        )
        assert described(after.truth) == described(before.truth)
        User.detours += 1

    def breaking_arrows(self, mec):
        drawn = as_drawn(document_of(mec))
        joined = set(map(frozenset, drawn.directed + drawn.undirected))
        return [
            pair
            for pair in permutations(mec.nodes[:5], 2)
            if frozenset(pair) not in joined
            and not oracle.extensions([*drawn.directed, pair], drawn.undirected)
        ]

    @rule()
    def intervene(self):
        self.call_on_nodes("intervene")

    @rule(rows=st.sampled_from([1, 1, 10]))
    def collect_and_accept(self, rows):
        """After one row the likeliest outcome is often wrong."""
        node = self.random.choice("abcd")
        self.perform("collect_rows", lambda: self.explorer.collect(node, rows))
        if ["accept_likeliest"] in self.messages():
            self.send("accept_likeliest")
            self.intervene()

    @rule()
    def record(self):
        node, mec = self.random.choice("abcd"), self.explorer.mec
        changed = self.random.sample("abcd", 1)
        if mec and node in mec.nodes and self.random.random() < 0.8:  # any DAG's, whatever is known
            dag = self.random.choice(sorted(map(sorted, oracle.extensions(mec.directed, mec.undirected))))
            changed = [b for a, b in dag if a == node]
        self.perform("record", lambda: self.explorer.record(node, changed))
        self.intervene()

    @rule(spend=st.sampled_from([None, 1, 2.5]), together=st.booleans())
    def plan(self, spend, together):
        costs = self.random.choice([None, {"a": 2}, {"b": 0.5}])
        self.perform("plan", lambda: self.explorer.plan(spend, costs, together=together))
        if ["simulate_plan"] in self.messages():
            steps = len(self.explorer.mec.steps)
            self.send("simulate_plan")
            if spend is None and len(self.explorer.mec.steps) > steps and "wrong" not in self.explorer.status:
                assert self.explorer.mec.count() == 1

    @rule(name=st.sampled_from(["undo", "undo", "redo", "reset", "reveal"]))
    def call(self, name):
        self.perform("travel" if name.endswith("do") else name, getattr(self.explorer, name))

    @rule(seed=st.integers(0, 2))
    def challenge(self, seed):
        self.perform("start_challenge", lambda: self.explorer.challenge(seed), seed)

    @rule(source=st.sampled_from(DAGS + OTHERS))
    def load(self, source):
        self.perform(
            "opened", lambda: self.explorer.load(source), State(Graph(), loaded_truth(source)), Said.forgotten
        )

    @rule(seed=st.integers(0, 2))
    def learn(self, seed):
        """From rows that have nothing to do with the graph. All that was said must hold in their class."""
        mec = self.explorer.mec
        if not mec or self.state.aside or not 2 <= len(mec.nodes) <= 6:
            return
        nodes, before = list(mec.nodes), document_of(mec)
        rows = simulate(
            nodes, [(nodes[u], nodes[v]) for u, v in oracle.random_dag(Random(seed), len(nodes))], 200
        )
        self.perform("opened", lambda: self.explorer.learn(rows), State(Graph()))
        if (after := document_of(self.explorer.mec)) is not before:
            assert after.known.count() and not any(step.is_made_up for step in after.steps)
            assert (after.excluded, after.costs) == (before.excluded, before.costs)
            User.learned_under_knowledge += bool(self.sayings[self.now].statements)

    @rule()
    def assign(self):
        if (mec := self.explorer.mec) and (fresh := sorted(set(mec.undirected) - set(mec.knowledge))):
            value = mec.given([self.random.choice(fresh)])
            self.perform("assigned", lambda: setattr(self.explorer, "mec", value))

    @rule()
    def save_and_open(self):
        if mec := self.explorer.mec:
            state = self.state
            same = replace(state, graph=Graph(state.graph.default), over=not self.playing(state))
            with TemporaryDirectory() as folder:
                self.explorer.save(Path(folder, "work.json"))
                self.perform("opened", lambda: self.explorer.load(Path(folder, "work.json")), same)
            assert self.explorer.mec.steps == mec.steps
            assert document_of(self.explorer.mec).excluded == document_of(mec).excluded

    @invariant()
    def the_count_and_the_truth_are_right(self):
        if mec := self.explorer.mec:
            dags = oracle.extensions(mec.directed, mec.undirected)
            assert mec.count() == len(oracle.agreeing(dags, mec.knowledge))
            User.statements_checked += self.sayings[self.now].check(
                mec, dags, html(self.explorer, "statusbar")
            )
            assert f'mecviz-count">{mec.count()}<' in html(self.explorer, "header")
            document = document_of(mec)
            if mec.undirected:
                assert (document.truth and frozenset(document.truth.arrows)) == self.truth
            assert document.in_challenge == self.playing(self.state)


def unused_actions(folder, ways_in):
    """Have the user work each control of a folder of the app that these runs of messages bring up.

    Returns the folder's other actions. This holds whatever Hypothesis draws, which shifts with any change.
    """
    left = {name for name, action in ACTIONS.items() if action.__module__.startswith(f"mecviz.app.{folder}.")}
    assert left
    for way_in in ways_in:
        while True:
            user = User()
            user.open(LARGE, None, 0)
            for message in way_in:
                user.send(*message)
            message = next((message for message in user.messages() if message[0] in left), None)
            if message:
                left.remove(message[0])
                user.send(*message)
            user.the_count_and_the_truth_are_right()
            user.teardown()
            if not message:
                break
    return left
