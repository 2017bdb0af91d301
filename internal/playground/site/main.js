import{B as Ee,E as ae,F as _e,K as k,O as b,P as Te,Q as Se,W as Le,X as Ce,Y as Ne,Z as Ae,a as ke,b as oe,d as v,e as xe,f as D,g as n,h as p,i as M,j as a,k as P,l as L,m as F,w as ne,z as q}from"./chunk.js";function x(r){return r instanceof Error?r.message:String(r)}var V=class{constructor(e){this.seconds=e}seconds;#e;#t;perform(e){this.#t?.("The program changed meanwhile."),this.#e??=D();let t=this.#e;return new Promise((s,i)=>{let o=c=>{clearTimeout(d),this.#t=void 0,"error"in c?i(new Error(c.error)):s(c.result)},l=c=>{t.terminate(),this.#e=void 0,o({error:c})},d=setTimeout(l,this.seconds*1e3,`Loading the program took over ${this.seconds} seconds.`);this.#t=l,t.onmessage=({data:c})=>o(c),t.onerror=()=>l("The worker could not start."),t.postMessage(e)})}},mt=new V(10),pt=new V(60);async function Me(r){return mt.perform({kind:"check",module:await v(),source:r})}var R;function H(r){if(R?.source===r)return R.built;let e=Promise.all([v(),xe()]).then(([t,s])=>pt.perform({kind:"build",module:t,source:r,...s}));return R={source:r,built:e},e.catch(()=>{R?.built===e&&(R=void 0)}),e}var ft=700,B=class{#e;#t;#r;#s;#i;#n=Promise.resolve();#o;#a=0;async run(e,t){let s=++this.#a;if(this.stop(),await this.#n,s!==this.#a)return;let i=t();this.#n=new Promise(o=>{this.#i={isSent:!1,listen(l){i(l),l.kind==="ended"&&o()}}}),await this.#l(e)}async#l({source:e,compiled:t,...s}){let i=this.#i,o=this.#t?.source!==e||this.#t.compiled!==t;try{let l=!o&&this.#s||await gt(e,t);if(!i||i!==this.#i)return;let d=o||this.#e?void 0:this.#r;[this.#t,this.#s,i.isSent]=[{source:e,compiled:t},l,!0],this.#e??=this.#c(),this.send({kind:"run",...s,module:l,isBuilt:t,source:e,reload:o,checkpoint:d})}catch(l){i===this.#i&&this.#d({outcome:"error",message:x(l)})}}send(e){this.#e?.postMessage(e)}stop(){if(this.#i){if(!this.#i.isSent){this.#d({outcome:"stopped"});return}this.send({kind:"stop"}),this.#o??=setTimeout(()=>{let e=this.#r?"is as it was before this query":"will be loaded afresh";this.#u({outcome:"stopped",message:`the query was ended by force, and the database ${e}`})},ft)}}#c(){let e=D();return e.onmessage=({data:t})=>{e===this.#e&&(t.kind==="checkpoint"?this.#r=t.state:t.kind==="ended"?this.#d(t):this.#i?.listen(t))},e.onerror=()=>this.#u({outcome:"error",message:"the worker failed"}),e}#u(e){this.#e?.terminate(),this.#e=void 0,this.#d({...e,needsReload:!this.#r})}#d(e){let t=this.#i;clearTimeout(this.#o),this.#o=this.#i=void 0,e.needsReload&&(this.#t=void 0),t?.listen({kind:"ended",...e})}};async function gt(r,e){return e?WebAssembly.compile((await H(r)).wasm):v()}var O=500,Pe=30,[bt,yt,j,qe,le]=[7.3,16,12,24,48],U=class{constructor(e){this.root=e}root;#e={text:"",state:"call",via:0,children:[]};#t=this.#e;#r=0;#s=0;#i=new Map;redraw=F(()=>this.#a());begin(){this.#e=this.#t={text:"?-",state:"call",via:0,children:[]},this.#r=this.#s=0,this.#i.clear()}visit({name:e,invocation:t,goal:s,line:i}){if(this.#s>=O)return;let o=this.#i.get(t);e==="call"?(o&&this.#o(o,t),this.#i.set(t,this.#n(s,"call"))):o&&(e==="unify"||e==="redo")?[this.#t,this.#r]=[o,e==="unify"?i:0]:o&&(e==="fail"||e==="exception")&&(o.children.length===0&&(o.state="fail"),[this.#t,this.#r]=[o.parent??o,0]),this.redraw()}answer(){this.#s<O&&(this.#t=this.#n("answer","answer").parent??this.#t),this.redraw()}#n(e,t){let s={text:e,state:t,via:this.#r,parent:this.#t,children:[]};return this.#t.children.push(s),[this.#t,this.#r]=[s,0],this.#s++,s}#o(e,t){[this.#t,this.#r]=[e.parent??e,e.via],this.#t.children.splice(this.#t.children.indexOf(e));for(let s of this.#i.keys())s>=t&&this.#i.delete(s)}#a(){if(this.#s===0||this.root.hidden)return;let e=new Set;for(let u=this.#t;u;u=u.parent)e.add(u);let t=wt(this.#e),[s,i]=[[],[]],[o,l]=[0,0];for(let[u,w]of t){let S=u.parent&&t.get(u.parent);S&&s.push(vt(S,w,u.via,e.has(u))),i.push(kt(u,w,u===this.#t)),[o,l]=[Math.max(o,w.x+de(u)/2+j),Math.max(l,w.y+le)]}let d=p("svg",{width:o,height:l,role:"img","aria-label":`A tree of ${this.#s} goals`},...s,...i),c=this.#s>=O?[n("p","hint",`The drawing ends after ${O} goals.`)]:[];this.root.replaceChildren(d,...c);let{x:h=0,y:A=0}=t.get(this.#t)??{};this.root.scrollTo(h-this.root.clientWidth/2,A+2*le-this.root.clientHeight)}};function Re({text:r,state:e}){return{call:"",fail:"\u2715 ",answer:"\u2713 "}[e]+(r.length>Pe?`${r.slice(0,Pe-1)}\u2026`:r)}var de=r=>Re(r).length*bt+yt;function wt(r){let e=new Map,t=o=>{let l=o.children.reduce((c,h)=>c+t(h),0),d=Math.max(de(o)+j,l);return e.set(o,{own:d,below:l}),d},s=new Map,i=(o,l,d)=>{let{own:c=0,below:h=0}=e.get(o)??{};return s.set(o,{x:l+c/2,y:d}),o.children.reduce((A,u)=>i(u,A,d+le),l+(c-h)/2),l+c};return t(r),i(r,j,j),s}function vt(r,e,t,s){let i=r.y+qe,o=p("path",{d:`M${r.x} ${i}V${i+8}H${e.x}V${e.y}`}),l=t>0?[p("text",{x:e.x+5,y:e.y-4},`line ${t}`)]:[];return p("g",{class:s?"edge live":"edge"},o,...l)}function kt(r,{x:e,y:t},s){let i=de(r);return p("g",{class:`node ${r.state==="answer"?"exit":r.state}${s?" tip":""}`},p("title",{},r.text),p("rect",{x:e-i/2,y:t,width:i,height:qe,rx:6}),p("text",{x:e,y:t+16},Re(r)))}var ce=["creep","skip","leap","retry"],xt=200,Et=120,_t=12,W=class{constructor(e,t){this.editor=e;this.send=t;for(let s of ce)a(s).addEventListener("click",()=>this.#o(s));this.#t.addEventListener("click",()=>{this.#a(!this.#i),this.#i&&this.#o("creep")}),a("steps").addEventListener("keydown",({key:s,target:i,ctrlKey:o,metaKey:l})=>{let d=ce.find(c=>c[0]===s);d&&!o&&!l&&i instanceof HTMLButtonElement&&this.#o(d)})}editor;send;tree=new U(a("tree"));#e=a("trace");#t=a("play");#r="";#s=!1;#i=!1;#n;begin(e){this.#r=e,this.tree.begin(),this.#e.replaceChildren(),a("debugger").classList.add("used"),a("steps").hidden=!1,this.#l(!0),a("creep").focus()}show(e){this.#s=!0,this.#l(!0),this.tree.visit(e),this.editor.markLine(this.editor.text===this.#r?e.line:0,e.name),this.#c(e),ue("bindings",e.bindings.map(([t,s])=>t===s?`${t} is unbound`:`${t} = ${s}`)),ue("ancestors",e.ancestors),ue("sleeping",e.sleeping),this.#i&&(this.#n=setTimeout(()=>this.#o("creep"),Et))}suspend(){this.#l(!1),this.editor.markLine(0)}end(){this.#s=!1,this.#a(!1),this.editor.markLine(0),a("steps").contains(document.activeElement)&&a("query").focus({preventScroll:!0}),a("steps").hidden=!0}#o(e){this.#s&&(this.#s=!1,clearTimeout(this.#n),this.send({kind:"step",step:e,marks:{lines:this.editor.breakpoints,spied:a("spied").value}}))}#a(e){this.#i=e,this.#t.setAttribute("aria-pressed",String(e)),clearTimeout(this.#n)}#l(e){for(let t of ce)P(t,e,a("next"))}#c({name:e,depth:t,goal:s}){let i=n("span","goal",s);i.style.marginLeft=`${Math.min(t-1,_t)}ch`,this.#e.append(n("li","",n("span",`port ${e}`,e)," ",i)),this.#e.childElementCount>xt&&this.#e.firstElementChild?.remove(),this.#e.scrollTop=this.#e.scrollHeight}};function ue(r,e){a(r).replaceChildren(...e.map(t=>n("li","",t)))}var Tt=30,St=3e3,He="where",I=class{constructor(e){this.root=e;let t=0;e.addEventListener("scroll",()=>{let s=e.scrollTop+e.clientHeight>e.scrollHeight-40;this.#e=s||this.#e&&e.scrollTop>=t,t=e.scrollTop})}root;#e=!0;#t=F(()=>{this.#e&&(this.root.scrollTop=this.root.scrollHeight)});begin(e){let t=new he(e,this.#t);for(this.root.append(t.root);this.root.childElementCount>Tt;)this.root.firstElementChild?.remove();return this.#e=!0,this.#t(),t}clear(){this.root.replaceChildren()}},he=class{constructor(e,t){this.onGrowth=t;this.root=n("div","entry",n("p","query",e),this.#e,this.#t)}onGrowth;root;#e=n("div","body");#t=n("p","status");#r=0;#s;#i=!1;print(e,t){let s=this.#e.lastElementChild;e!=="note"&&s?.className===e?s.append(t):this.#e.append(n(e==="note"?"p":"pre",e,t)),this.onGrowth()}answer({bindings:e,residuals:t,isAbridged:s}){let i=e.map(([c,h])=>n("td","",n("span","unseen",`${c} = `),h)),o=e.map(([c])=>c);t.length>0&&(o.push(He),i.push(n("td","residuals",t.join(`,
`))));let l=n("td","number",String(++this.#r)),d=this.#n(o);d.append(n("tr","",l,...i.length>0?i:[n("td","yes","true")])),d.childElementCount>St&&d.firstElementChild?.remove(),s&&!this.#i&&this.print("note","This answer is too large to show, and is cut off at \u201C...\u201D."),this.#i||=s,this.onGrowth()}working(e){this.#o("busy",e)}suspended(e){this.#o("open",`${L(this.#r,"answer")} so far`,e)}end({outcome:e,message:t,cost:s}){let i=L(this.#r,"answer");t&&this.print(e==="error"?"stderr":"note",t),e==="error"?this.#o("fail","Error",s):e==="stopped"?this.#o("stopped",this.#r>0?`Stopped after ${i}`:"Stopped",s):this.#r===0?this.#o("fail","false",s):this.#o("exit",`${i}, and no more`,s)}#n(e){let t=e.join();if(this.#s?.columns!==t||this.#s.root!==this.#e.lastElementChild){let s=n("tbody"),i=e.map(l=>n("th",l===He?"muted":"",l)),o=n("thead","",n("tr","",n("th","number","#"),...i));this.#s={root:n("table","",...e.length>0?[o]:[],s),rows:s,columns:t},this.#e.append(this.#s.root)}return this.#s.rows}#o(e,t,s){this.#t.replaceChildren(n("span",`verdict ${e}`,t)," ",n("span","cost",Lt(s))),this.onGrowth()}};function Lt(r){if(!r)return"";let{milliseconds:e,inferences:t}=r;return`${e<1e3?`${e<1?"under 1":e.toFixed(0)} ms`:`${(e/1e3).toFixed(2)} s`} \xB7 ${L(t,"inference")}`}var Ct=100;function $e(r,e){let t=e.toSorted((d,c)=>c.calls+c.redos-d.calls-d.redos).slice(0,Ct),[s]=t;if(!s){r.replaceChildren(n("p","hint","The query called no predicate of the program."));return}let i=(d,c)=>{let h=n("span",d);return h.style.width=`${100*c/(s.calls+s.redos)}%`,h},o=[n("th","","Predicate"),n("th","",n("span","key call","calls")," ",n("span","key redo","redos")),...["Calls","Redos","Choices"].map(d=>n("th","count",d))],l=t.map(({predicate:d,calls:c,redos:h,choices:A,callers:u})=>{let w=u.map(([S,ht])=>`${S} \xD7${ht.toLocaleString("en")}`).join(", ");return n("tr","",n("td","predicate",d),n("td","",n("div","bars",i("call",c),i("redo",h)),n("div","callers",w&&`from ${w}`)),...[c,h,A].map(S=>n("td","count",S.toLocaleString("en"))))});r.replaceChildren(n("table","",n("thead","",n("tr","",...o)),n("tbody","",...l)))}var De=1e3,X=class{constructor(e){this.editor=e;this.debugger=new W(e,t=>this.#e.send(t)),a("next").addEventListener("click",()=>this.#i(1)),a("stop").addEventListener("click",()=>this.stop()),a("end-input").addEventListener("click",()=>this.#n(void 0)),a("input").addEventListener("submit",t=>{t.preventDefault(),this.#n(`${this.#t.value}
`)})}editor;log=new I(a("log"));debugger;#e=new B;#t=a("line");#r;#s="idle";run(e,t,s){let i=this.editor.text,o=t==="run"&&a("compiled").checked;this.#e.run({source:i,query:e,mode:t,count:s==="all"?De:1,compiled:o},()=>{let l=this.log.begin(e);return this.#r=l,this.#a("running"),t==="debug"&&this.debugger.begin(i),d=>this.#o(d,l,t)})}finish(){return this.#i(De)}stop(){this.#e.stop()}#i(e){return this.#s!=="suspended"?!1:(this.#a("running"),this.#e.send({kind:"more",count:e}),!0)}#n(e){e!==void 0&&this.#r?.print("typed",e),this.#t.value="",this.#a("running"),this.#e.send({kind:"input",text:e})}#o(e,t,s){switch(e.kind){case"output":t.print(e.stream,e.text);break;case"answer":t.answer(e.answer),s==="debug"&&this.debugger.tree.answer();break;case"reading":this.#a("reading");break;case"port":t.working("In the debugger"),this.debugger.show(e.port);break;case"profile":$e(a("profile"),e.rows);break;case"suspended":t.suspended(e.cost),this.#a("suspended"),s==="debug"&&this.debugger.suspend();break;case"ended":t.end(e),this.#a("idle"),s==="debug"&&this.debugger.end();break}}#a(e){let[t,s]=[a("query"),a("input")];this.#s=e,e==="running"&&this.#r?.working("Running"),e==="reading"&&this.#r?.working("Waiting for input"),P("next",e==="suspended"||e==="running"&&document.activeElement===a("next"),t),P("stop",e!=="idle",t),s.contains(document.activeElement)&&t.focus({preventScroll:!0}),s.hidden=e!=="reading",e==="reading"&&this.#t.focus()}};var Nt=2e5,Fe=b.decorations.compute(["doc"],r=>{let e=new _e;for(let{kind:t,from:s,to:i}of Ae(r.sliceDoc(0,Nt)))t!=="other"&&t!=="atom"&&e.add(s,i,k.mark({class:`token-${t}`}));return e.finish()}),At=new class extends Le{elementClass="breakpoint"},me=q.define(),pe=ne.define({create:()=>ae.empty,update(r,{changes:e,effects:t,newDoc:s}){let i=new Set(Ve(r.map(e)).map(o=>s.lineAt(o).from));for(let o of t)o.is(me)&&!i.delete(o.value)&&i.add(o.value);return ae.of([...i].map(o=>At.range(o)),!0)},provide:r=>Ce.from(r)});function Ve(r){let e=[];for(let t=r.iter();t.value;t.next())e.push(t.from);return e}function Be(r){return Ve(r.field(pe)).map(e=>r.doc.lineAt(e).number)}var fe=q.define(),Oe=ne.define({create:()=>k.none,update(r,{docChanged:e,effects:t}){let s=t.findLast(i=>i.is(fe));return s?s.value?k.set(k.line({class:`current-line ${s.value.port}`}).range(s.value.start)):k.none:e?k.none:r},provide:r=>b.decorations.from(r)});var Mt=ke(()=>import("./assistance.js"));function je(r,e){return r.dispatch({effects:me.of(r.state.doc.lineAt(e).from)}),!0}var z=class{#e;#t;#r=!1;constructor(e,t){this.#t=[Fe,pe,Oe,Se(),b.lineWrapping,b.contentAttributes.of({"aria-label":"Program",tabindex:"0"}),b.updateListener.of(({docChanged:s})=>s&&t()),Ne({domEventHandlers:{mousedown:(s,i)=>je(s,i.from)}}),Te.of([{key:"F9",run:s=>je(s,s.state.selection.main.head)},{key:"Mod-Enter",run:()=>!0}])],this.#e=new b({parent:e});for(let s of["pointerdown","keydown","keyup"])e.addEventListener(s,()=>{this.#i()});e.addEventListener("mousemove",async s=>{!this.#r&&await this.#i()&&s.target?.dispatchEvent(new MouseEvent("mousemove",s))})}get text(){return this.#e.state.doc.toString()}get breakpoints(){return Be(this.#e.state)}open(e){this.#e.setState(Ee.create({doc:e,extensions:this.#t}))}goTo(e,t){let{from:s,to:i}=this.#s(e);this.#e.dispatch({selection:{anchor:Math.min(s+Math.max(t-1,0),i)},scrollIntoView:!0}),this.#e.focus()}markLine(e,t=""){let s=this.#s(e).from;this.#e.dispatch({effects:fe.of(e>0?{start:s,port:t}:void 0)});let{scrollDOM:i}=this.#e,{top:o,bottom:l}=this.#e.lineBlockAt(s),d=o<i.scrollTop||l+16>i.scrollTop+i.clientHeight;e>0&&d&&(i.scrollTop=o-i.clientHeight/2)}async underline(e){(e.length>0||this.#r)&&(await this.#i())?.underline(this.#e,e)}#s(e){let{doc:t}=this.#e.state;return t.line(Math.min(Math.max(e,1),t.lines))}async#i(){let e=await Mt().catch(()=>{});return e&&!this.#r&&(this.#r=!0,this.#t.push(e.extension),this.#e.dispatch({effects:q.appendConfig.of(e.extension)})),e}};var Ue=`% Family tree: facts, rules and a recursive relation.
%
% Press Run for the first answer, and Next for another.
%
% ?- ancestor(Who, iris).
% ?- sibling(A, B).
% ?- findall(D, ancestor(ada, D), Descendants).

parent(ada, ben).
parent(ada, cleo).
parent(ben, dora).
parent(cleo, emil).
parent(dora, iris).

ancestor(Elder, Person) :-
    parent(Elder, Person).
ancestor(Elder, Person) :-
    parent(Parent, Person),
    ancestor(Elder, Parent).

sibling(A, B) :-
    parent(Parent, A),
    parent(Parent, B),
    A \\== B.
`;var We=`% A grammar: the same rules parse sentences and make them.
%
% ?- phrase(sentence(Tree), [the, owl, sees, some, mice]).
% ?- phrase(sentence(_), [some, mice | Rest]).

sentence(s(Subject, Action)) -->
    noun_phrase(Number, Subject),
    verb_phrase(Number, Action).

noun_phrase(Number, np(Article, Noun)) -->
    [Article, Noun],
    { article(Number, Article), noun(Number, Noun) }.

verb_phrase(Number, vp(Verb)) -->
    [Verb],
    { verb(Number, intransitive, Verb) }.
verb_phrase(Number, vp(Verb, Object)) -->
    [Verb],
    { verb(Number, transitive, Verb) },
    noun_phrase(_, Object).

article(_, the).
article(plural, some).

noun(singular, owl).
noun(plural, mice).

verb(singular, intransitive, sleeps).
verb(plural, intransitive, sleep).
verb(singular, transitive, sees).
verb(plural, transitive, see).
`;var Ie=`% Guessing game: a program that reads what you type.
%
% Think of a number, and reply "higher.", "lower." or "yes."
%
% ?- guess(1, 100, Number).

guess(Low, High, Number) :-
    Low =< High,
    Middle is (Low + High) // 2,
    format("Is it ~d? ", [Middle]),
    read(Reply),
    (   Reply == yes
    ->  Number = Middle
    ;   Reply == higher
    ->  Above is Middle + 1,
        guess(Above, High, Number)
    ;   Reply == lower
    ->  Below is Middle - 1,
        guess(Low, Below, Number)
    ;   Reply \\== end_of_file,
        writeln("Please say higher, lower or yes."),
        guess(Low, High, Number)
    ).
`;var Xe=`% Coroutines: goals that sleep until their data arrives.
%
% The stages start before there are any numbers, and each
% number passes through all of them as soon as it is made.
% Debug shows the goals delay and wake.
%
% ?- pipeline(5, Total).
% ?- dif(X, Y), member(X, [tea, cake]).

pipeline(Count, Total) :-
    squares(Numbers, Squares),
    total(Squares, 0, Total),
    produce(1, Count, Numbers).

produce(N, Last, Numbers) :-
    (   N > Last
    ->  Numbers = []
    ;   format("made ~d", [N]),
        Numbers = [N|Rest],
        Next is N + 1,
        produce(Next, Last, Rest)
    ).

squares(Numbers, Squares) :-
    freeze(Numbers, square_first(Numbers, Squares)).

square_first([], []).
square_first([N|Ns], Squares) :-
    Square is N * N,
    Squares = [Square|Rest],
    squares(Ns, Rest).

total(Numbers, Sum, Total) :-
    freeze(Numbers, add_first(Numbers, Sum, Total)).

add_first([], Total, Total).
add_first([N|Ns], Sum0, Total) :-
    Sum is Sum0 + N,
    format(", so the sum is ~d~n", [Sum]),
    total(Ns, Sum, Total).
`;var ze=`% Priorities: of the goals that wake together, the most
% urgent runs first. Priority 1 is the most urgent.
%
% ?- watch(Alarm), Alarm = smoke.
% ?- watch(Alarm), call_priority(drill(Alarm), 4).
% ?- watch(Alarm).

:- use_module(library(eclipse)).

watch(Alarm) :-
    suspend(act("write the report", Alarm), 9, Alarm->inst),
    suspend(act("call for help", Alarm), 5, Alarm->inst),
    suspend(act("leave the building", Alarm), 3, Alarm->inst).

act(Action, Alarm) :-
    get_priority(Priority),
    format("~w: ~w (priority ~d)~n", [Alarm, Action, Priority]).

% At priority 4, only leaving can interrupt the drill.
drill(Alarm) :-
    writeln("the drill starts"),
    Alarm = bell,
    writeln("the drill ends").
`;var Ge=`% Eight queens: a search that backtracks.
%
% Try Profile, or tick Compile and compare the times.
%
% ?- queens(8, Columns), draw(Columns).
% ?- aggregate_all(count, queens(9, _), Ways).

queens(Size, Columns) :-
    numlist(1, Size, Free),
    place(Free, [], Columns).

place([], Columns, Columns).
place(Free, Placed, Columns) :-
    select(Column, Free, Rest),
    safe(Placed, Column, 1),
    place(Rest, [Column|Placed], Columns).

% No queen that is already placed shares a diagonal.
safe([], _, _).
safe([Other|Others], Column, Distance) :-
    abs(Other - Column) =\\= Distance,
    Farther is Distance + 1,
    safe(Others, Column, Farther).

draw(Columns) :-
    length(Columns, Size),
    forall(member(Column, Columns), draw_row(Size, Column)).

draw_row(Size, Column) :-
    forall(between(1, Size, Square),
           ( Square =:= Column -> write('Q ') ; write('. ') )),
    nl.
`;var Je=`% Reachability: tabling lets recursion end in a cyclic graph.
%
% Take the table declarations out, and these queries never end.
%
% ?- setof(To, reaches(quay, To), Stops).
% ?- quickest(quay, To, Minutes).

ferry(quay, island, 25).
ferry(island, lighthouse, 10).
ferry(lighthouse, quay, 30).
ferry(quay, lighthouse, 50).
ferry(lighthouse, reef, 15).

:- table reaches/2.

reaches(From, To) :-
    reaches(From, Via),
    ferry(Via, To, _).
reaches(From, To) :-
    ferry(From, To, _).

% The table keeps only the least time for each pair of stops.
:- table quickest(_, _, min).

quickest(From, To, Minutes) :-
    ferry(From, To, Minutes).
quickest(From, To, Minutes) :-
    quickest(From, Via, First),
    ferry(Via, To, Last),
    Minutes is First + Last.
`;var Ke=`% Derivatives: formulas are terms, so rules can rewrite them.
%
% ?- slope(x^3 + 5*x + 7, x, Slope).
% ?- slope(sin(x^2), x, Slope).

slope(Formula, X, Slope) :-
    d(Formula, X, Raw),
    tidy(Raw, Slope).

d(X, X, 1).
d(C, X, 0) :- atomic(C), C \\== X.
d(U + V, X, DU + DV) :- d(U, X, DU), d(V, X, DV).
d(U * V, X, DU*V + U*DV) :- d(U, X, DU), d(V, X, DV).
d(U ^ N, X, N * U^M * DU) :- M is N - 1, d(U, X, DU).
d(sin(U), X, DU * cos(U)) :- d(U, X, DU).

% Tidies the parts of a formula, then the whole.
tidy(Formula0, Formula) :-
    (   compound(Formula0)
    ->  mapargs(tidy, Formula0, Formula1),
        ( rule(Formula1, Plain) -> Formula = Plain ; Formula = Formula1 )
    ;   Formula = Formula0
    ).

rule(0 + U, U).
rule(U + 0, U).
rule(0 * _, 0).
rule(_ * 0, 0).
rule(1 * U, U).
rule(U * 1, U).
rule(U ^ 1, U).
`;var Qe=`% Sudoku: state the rules, and let the constraints solve it.
%
% ?- puzzle(_Rows), sudoku(_Rows), maplist(writeln, _Rows).
% ?- X #> 3, X + Y #= 10, Y #> 2.

:- use_module(library(clpfd)).

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    append([Rows, Columns, Boxes], Groups),
    maplist(all_distinct, Groups),
    labeling([ff], Cells).

% Cuts three rows at a time into three boxes.
boxes([], []).
boxes([[], [], [] | Rows], Boxes) :-
    boxes(Rows, Boxes).
boxes([[A,B,C|Top], [D,E,F|Middle], [G,H,I|Bottom] | Rows],
      [[A,B,C,D,E,F,G,H,I] | Boxes]) :-
    boxes([Top, Middle, Bottom | Rows], Boxes).

puzzle([[_,7,9, 2,_,_, _,_,5],
        [_,6,_, 4,_,_, _,_,_],
        [_,_,_, _,8,_, _,_,7],
        [9,_,_, 7,_,_, _,2,_],
        [7,_,8, _,_,_, 9,_,4],
        [_,2,_, _,_,9, _,_,6],
        [5,_,_, _,9,_, _,_,_],
        [_,_,_, _,_,7, _,1,_],
        [1,_,_, _,_,2, 8,7,_]]).
`;var Ye=`% Timetable: six lessons, two rooms, and the shortest day.
%
% ?- timetable(_Lessons, End), maplist(show, _Lessons).

:- use_module(library(clpfd)).

% lesson(Subject, Teacher, Hours)
lesson(algebra, ines, 2).
lesson(logic, ines, 1).
lesson(physics, omar, 2).
lesson(lab, omar, 3).
lesson(poetry, wren, 1).
lesson(drama, wren, 2).

timetable(Lessons, End) :-
    findall(at(_, S, T, H), lesson(S, T, H), All),
    End in 9..18,
    maplist(task(End), All, Tasks, Starts),
    cumulative(Tasks, [limit(2)]),
    maplist(one_at_a_time(All), [ines, omar, wren]),
    before(algebra, physics, All),
    before(physics, lab, All),
    once(labeling([min(End)], [End|Starts])),
    msort(All, Lessons).

task(End, at(Start, _, _, Hours), Task, Start) :-
    Task = task(Start, Hours, Finish, 1, _),
    Start in 9..18,
    Finish #= Start + Hours,
    Finish #=< End.

one_at_a_time(Lessons, Teacher) :-
    include(taught_by(Teacher), Lessons, Own),
    Own = [at(A, _, _, HoursA), at(B, _, _, HoursB)],
    A + HoursA #=< B #\\/ B + HoursB #=< A.

taught_by(Teacher, at(_, _, Teacher, _)).

before(First, Second, Lessons) :-
    memberchk(at(Early, First, _, Hours), Lessons),
    memberchk(at(Late, Second, _, _), Lessons),
    Early + Hours #=< Late.

show(at(Start, Subject, Teacher, Hours)) :-
    End is Start + Hours,
    format("~t~d~2|-~d~t~7|~w, with ~w~n",
           [Start, End, Subject, Teacher]).
`;function ge(r){return r.match(/(?<=^% \?- ).+/gm)?.slice(0,6)??[]}function Ze(r){return{title:r.slice(2,r.indexOf(":")),program:r,query:ge(r)[0]??""}}var E=[Ze(Ue),...[Ge,We,Ke,Ie,Xe,ze,Je,Qe,Ye].map(Ze)];var et=2e5,jt={sam:/^(\S.*?\/\d+)(?::| )/gm,wat:/^\(func \$(\S+?\/\d+)[ _]/gm},$=class{constructor(e,t){this.root=e;this.stage=t;this.#r.tabIndex=0,this.#e.addEventListener("change",()=>this.#i())}root;stage;#e=n("select");#t=n("label","bar","Predicate ",this.#e);#r=n("pre","code");#s=new Map;say(e){this.root.replaceChildren(n("p","hint",e))}show(e){let t=[...e.matchAll(jt[this.stage])];this.#s=new Map;for(let[o,{index:l,1:d=""}]of t.entries())this.#s.set(d,(this.#s.get(d)??"")+e.slice(l,t[o+1]?.index));if(this.#s.size===0){this.say("Nothing was compiled: dynamic predicates and large tables of facts stay with the emulator.");return}let s=[...this.#s.keys()].sort((o,l)=>Number(o.includes(":"))-Number(l.includes(":"))),i=this.#e.value;this.#e.replaceChildren(...s.map(o=>new Option(o,o,!1,o===i))),this.#r.isConnected||this.root.replaceChildren(this.#t,this.#r),this.#i()}#i(){let e=this.#s.get(this.#e.value)??"";this.#r.textContent=e.length>et?`${e.slice(0,et)}
\u2026 cut off here`:e}};var Ut=50,G=class{constructor(e,t,s){this.summary=e;this.list=t;this.editor=s}summary;list;editor;async refresh(){let e=this.editor.text;try{let t=await Me(e);e===this.editor.text&&this.#e(t)}catch(t){e===this.editor.text&&this.say(`Not checked: ${x(t)}`)}}say(e,t=""){this.summary.replaceChildren(n("span",`verdict ${t}`,e)),this.list.replaceChildren(),this.editor.underline([])}#e(e){let t=e.some(({severity:i})=>i==="error")?"fail":"redo";e.length===0?this.say("No problems","exit"):this.say(L(e.length,"problem"),t);let s=e.slice(0,Ut).map(Wt);for(let{line:i,column:o,severity:l,message:d}of s){let c=n("span",l==="error"?"place fail":"place redo",`${l} ${i}:${o}`);this.list.append(n("li","",M("problem",()=>this.editor.goTo(i,o),c," ",d)))}this.editor.underline(s)}};function Wt(r){let e=r.rendered.match(/(?<=^note: ).*/gm)??[];return{...r,message:[r.message,...e].join("; ").slice(0,500)}}var f=class{constructor(e,t,s){this.area=e;this.isValid=s;this.#e=`plwasm.${t}`}area;isValid;#e;read(){let e=this.#t();return e?.version===1&&this.isValid(e.value)?e.value:void 0}write(e){if(Number(this.#t()?.version)>1)return!1;try{return window[this.area].setItem(this.#e,JSON.stringify({version:1,value:e})),!0}catch{return!1}}#t(){try{return JSON.parse(window[this.area].getItem(this.#e)??"null")}catch{return null}}};var It=100,Xt=r=>Array.isArray(r)&&r.every(e=>typeof e=="string"),J=class{constructor(e,t,s){this.field=e;this.onEdit=s;e.addEventListener("input",()=>{this.#r=void 0,s()}),e.addEventListener("keydown",i=>{if(i.isComposing||i.shiftKey||i.ctrlKey||i.metaKey)return;let{value:o,selectionStart:l}=e;if(i.key==="Enter")t();else if(i.key==="ArrowUp"&&!o.slice(0,l).includes(`
`))this.#s(-1);else if(i.key==="ArrowDown"&&!o.slice(l).includes(`
`))this.#s(1);else return;i.preventDefault()})}field;onEdit;#e=new f("localStorage","history",Xt);#t=this.#e.read()??[];#r;get text(){return this.field.value}set text(e){this.field.value=e,this.#r=void 0}remember(){let e=(this.#e.read()??this.#t).filter(t=>t!==this.text);this.#t=[...e,this.text].slice(-It),this.#e.write(this.#t),this.#r=void 0}#s(e){let t=this.#t.filter(i=>i!==this.text);this.#r??={queries:[...t,this.text],place:t.length};let s=this.#r.queries[this.#r.place+e];s!==void 0&&(this.#r.place+=e,this.field.value=s,this.onEdit())}};var K=class{constructor(e,t){this.onSelect=t;this.#e=[...e.children].map(s=>s.id.replace("tab-",""));for(let s of this.#e)a(`tab-${s}`).addEventListener("click",()=>this.select(s));e.addEventListener("keydown",s=>{let i=this.#e.findIndex(l=>a(`tab-${l}`)===s.target),o={ArrowLeft:i-1,ArrowRight:i+1,Home:0,End:-1}[s.key];o!==void 0&&(s.preventDefault(),this.select(this.#e.at(o%this.#e.length)??""),a(`tab-${this.selected}`).focus())})}onSelect;#e;selected="";select(e){this.selected=e;for(let t of this.#e){let s=a(`tab-${t}`);s.setAttribute("aria-selected",String(t===e)),s.tabIndex=t===(e||this.#e[0])?0:-1,a(t).hidden=t!==e}this.onSelect(e)}};var tt=new f("localStorage","dark",r=>typeof r=="boolean");function rt(r){let e=matchMedia("(prefers-color-scheme: dark)"),t=tt.read(),s=()=>t??e.matches,i=()=>{document.documentElement.style.colorScheme=s()?"dark":"light",r.setAttribute("aria-pressed",String(s()))};r.addEventListener("click",()=>{t=!s(),tt.write(t),i()}),e.addEventListener("change",i),i()}var be="1",st=4<<20;function Q(r){let{program:e,query:t}=Object(r);return typeof e=="string"&&typeof t=="string"}async function it({program:r,query:e}){let t=new TextEncoder().encode(JSON.stringify({program:r,query:e}));if(t.length>st)throw new Error("The program is too large for a link.");let s=await oe(t,new CompressionStream("deflate-raw")),i=btoa(Array.from(s,o=>String.fromCharCode(o)).join(""));return`#v${be}.${i.replaceAll("+","-").replaceAll("/","_").replaceAll("=","")}`}async function ot(r){let[,e,t=""]=/^#v(\d+)\.(.*)$/.exec(r)??[];if(e!==void 0){if(e!==be)throw new Error(`This link has version ${e}, and this playground reads version ${be}.`);try{let s=Uint8Array.from(atob(t.replaceAll("-","+").replaceAll("_","/")),l=>l.charCodeAt(0)),i=await oe(s,new DecompressionStream("deflate-raw"),st),o=JSON.parse(new TextDecoder().decode(i));if(Q(o))return{program:o.program,query:o.query}}catch{}throw new Error("This link is damaged. Check that all of it was copied.")}}var zt=r=>Q(r)&&typeof Object(r).fragment=="string",Z=class{#e=new f("localStorage","work",Q);#t=new f("sessionStorage","visit",zt);#r;get visiting(){if(this.#r!==void 0)return this.#r?"link":"example"}async open(){let e=this.#t.read();if(e?.fragment===location.hash)return this.#s(e);let[t,s]=[await ot(location.hash),this.#e.read()];return!t||t.program===s?.program&&t.query===s.query?this.goHome():this.#s({...t,fragment:location.hash})}openExample(e){let t=this.#e.read();return Y(""),t&&!E.some(({program:s})=>s===t.program)?this.#s({...e,fragment:""}):(this.adopt(e),e)}goHome(){return this.#i(),this.#e.read()??E[0]}adopt(e){return this.#i(),this.save(e)}save({program:e,query:t}){return this.#r!==void 0?this.#t.write({program:e,query:t,fragment:this.#r}):(Y(""),this.#e.write({program:e,query:t}))}async share(e){let t=await it(e);return this.#r!==void 0&&(this.#r=t),this.save(e),Y(t),location.href}#s(e){return this.#r=e.fragment,this.save(e),e}#i(){this.#r=void 0,this.#t.write(void 0),Y("")}};function Y(r){location.hash!==r&&history.replaceState(null,"",location.pathname+location.search+r)}var Gt=400,m=new Z,g=new z(a("editor"),Kt),C=new J(a("query"),()=>_("run"),Qt),N=new X(g),at=new G(a("check"),a("problems"),g),Jt=[new $(a("sam"),"sam"),new $(a("wat"),"wat")],T=new K(a("tabs"),Yt),ee=a("examples"),nt,y=!1,ie=!1,ye=()=>({program:g.text,query:C.text});function te(...r){let e=M("quiet",()=>a("notice").replaceChildren(),"Dismiss");a("notice").replaceChildren(n("div","banner",n("p","",...r),e))}var re=r=>te(x(r));function se({program:r,query:e}){N.stop(),g.open(r),C.text=e,ie=!0,y=m.visiting==="link",a("notice").replaceChildren(),lt(),y&&at.say("Not checked until you run or edit it"),we()}function lt(){a("visit").hidden=!m.visiting,a("visit-kind").textContent=m.visiting==="link"?"This is a shared program.":"This is an example."}function we(){let r=g.text;ee.value=E.find(e=>e.program===r)?.title??"",a("suggestions").replaceChildren(...ge(r).map(e=>M("chip",()=>Zt(e),e))),y||at.refresh(),dt()}async function dt(){let r=Jt.find(({stage:t})=>t===T.selected),e=g.text;if(y&&r?.say("Not compiled until you run or edit the program."),!(!r||y)){r.root.querySelector("pre")||r.say("Compiling\u2026");try{let t=await H(e);e===g.text&&r.show(t[r.stage])}catch(t){e===g.text&&r.say(x(t))}}}function ct(){y&&(y=!1,we())}function ve(){a("unsaved").hidden=m.save(ye())}function Kt(){y=!1,ve(),clearTimeout(nt),nt=setTimeout(we,Gt)}function Qt(){ie=!0,ve()}function Yt(r){a("fold").hidden=r==="",r==="tree"&&N.debugger.tree.redraw(),dt()}function Zt(r){C.text=r,ve(),_("run")}function _(r,e="one"){let t=C.text.trim().replace(/^\?-\s*/,"");if(t===""){C.field.focus();return}ie=!1,C.remember(),ct(),r==="profile"&&T.select("profile"),r==="debug"&&T.selected!=="tree"&&T.select("debugger"),N.run(t,r,e)}async function er(){let r=await m.share(ye()),e=Object.assign(n("input"),{value:r,readOnly:!0,ariaLabel:"Link"}),t=await navigator.clipboard?.writeText(r).then(()=>!0,()=>!1);te(t?"The link is on your clipboard.":"Copy this link.",e),e.select()}async function tr(){ct(),te("Compiling\u2026");let{wasm:r}=await H(g.text),e=URL.createObjectURL(new Blob([r],{type:"application/wasm"}));Object.assign(n("a"),{href:e,download:"program.wasm"}).click(),setTimeout(()=>URL.revokeObjectURL(e),6e4),te(`Built ${Math.round(r.length/1e3).toLocaleString("en")} KB. Try `,n("code","","plwasm run program.wasm"))}async function ut(){try{se(await m.open())}catch(r){se(m.goHome()),re(r)}}var rr={run:()=>_("run"),all:()=>!ie&&N.finish()||_("run","all"),debug:()=>_("debug"),measure:()=>_("profile","all"),clear:()=>N.log.clear(),fold:()=>{a(`tab-${T.selected}`).focus(),T.select("")},share:()=>er().catch(re),download:()=>tr().catch(re),home:()=>se(m.goHome()),adopt:()=>{a("unsaved").hidden=m.adopt(ye()),lt()}};for(let[r,e]of Object.entries(rr))a(r).addEventListener("click",e);ee.append(...E.map(({title:r})=>new Option(r)));ee.addEventListener("change",()=>{let r=E.find(({title:e})=>e===ee.value);r&&se(m.openExample(r))});addEventListener("keydown",r=>{r.key==="Enter"&&(r.ctrlKey||r.metaKey)?_("run"):r.key==="Escape"&&!r.defaultPrevented&&N.stop()});addEventListener("hashchange",ut);rt(a("theme"));T.select("");v().catch(re);await ut();
