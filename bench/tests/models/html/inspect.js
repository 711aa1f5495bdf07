// Appended by ci/browser to a copy of each report. It leaves its verdict in the page's title.
addEventListener("load", () => {
  const problems = [];
  const require = (holds, problem) => holds || problems.push(problem);
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const overlap = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2;

  all("details").forEach((details) => (details.open = true));
  require(all("script").length === 1, "text became a script");
  require(all("[src], link").length === 0, "the page refers to another file");
  require(all("*").length < 20000, "the page has too many elements");
  require(/^(PASS|FAIL)$/.test(all(".verdict")[0]?.innerText), "there is no verdict");
  require(document.documentElement.scrollWidth <= innerWidth, "the page scrolls sideways");
  require(all(".slack i").every((bar) => bar.offsetWidth > 0), "a slack bar is invisible");
  for (const link of all("a")) {
    const target = link.getAttribute("href");
    require(document.getElementById(target.slice(1)), `the link ${target} leads nowhere`);
  }
  require(all("svg").length > 0, "there is no diagram");
  for (const svg of all("svg")) {
    const frame = svg.getBoundingClientRect();
    const texts = all("text", svg).map((text) => [text.textContent, text.getBoundingClientRect()]);
    texts.forEach(([words, box], index) => {
      require(box.left >= frame.left - 1 && box.right <= frame.right + 1, `'${words}' is cut off`);
      for (const [other, otherBox] of texts.slice(0, index)) {
        require(!overlap(box, otherBox), `'${words}' overlaps '${other}'`);
      }
    });
    for (const shape of all("path, rect", svg)) {
      const box = shape.getBoundingClientRect();
      require(box.width + box.height > 0, `a ${shape.classList} is not drawn`);
      require(box.left >= frame.left - 1 && box.right <= frame.right + 1,
              `a ${shape.classList} is cut off`);
    }
  }
  document.title = "inspected: " + ([...new Set(problems)].join("; ") || "ok");
});
