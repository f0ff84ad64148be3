// Draws what scene.py describes. It knows meshes, poses and sampled turns, and nothing of gears.

const FIELD_OF_VIEW = 24;
// A model that changes by less than this share of its size is not framed again, so the change shows.
const SLACK = 0.12;
// Past this, even the user's own zoom is given up: the camera could be inside the model.
const UNRECOGNISABLE = 2;

export function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes.buffer;
}

// The samples span one period, and each period goes on from the end of the last.
function turnAt(samples, periods) {
  const whole = Math.floor(periods);
  const place = (periods - whole) * (samples.length - 1);
  const k = Math.floor(place);
  return whole * samples.at(-1) + samples[k] + (place - k) * (samples[k + 1] - samples[k]);
}

export class Viewer {
  constructor({ THREE, OrbitControls }, element) {
    Object.assign(this, { THREE, element, angle: 0, parts: [], data: null, renderer: null });
    this.isPlaying = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(1, -1, 1);
    this.scene = new THREE.Scene().add(this.camera, new THREE.AmbientLight(0xffffff, 1.0));
    for (const [strength, ...place] of [[2.1, -0.52, 0.48, 0.71], [0.8, 0.75, -0.3, 0.59]]) {
      const light = new THREE.DirectionalLight(0xffffff, strength);
      light.position.set(...place);
      this.camera.add(light, light.target);
    }
    this.controls = new OrbitControls(this.camera, element);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", () => this.redraw());
    new ResizeObserver(() => this.#resize()).observe(element);
    // A browser grants few WebGL contexts, and a notebook may hold many views.
    new IntersectionObserver((seen) => (seen.at(-1).isIntersecting ? this.#wake() : this.#sleep()))
      .observe(element);
  }

  // With `isNew`, the camera goes to the model's own viewpoint. Otherwise it keeps its direction,
  // and also its place if the user has zoomed or panned.
  show(data, isNew) {
    for (const part of this.parts) part.dispose();
    this.data = data;
    this.parts = data ? data.parts.map((part) => this.#build(part)) : [];
    if (data && (isNew || !this.framed)) this.reset();
    else if (data && this.#change() > (this.#isFramed() ? SLACK : UNRECOGNISABLE)) this.#frame();
    this.redraw();
  }

  reset() {
    if (!this.data) return;
    this.camera.position.fromArray(this.data.towards).add(this.controls.target);
    this.#frame();
  }

  move(poses) {
    this.data.poses = poses;
    this.redraw();
  }

  play(isPlaying) {
    this.isPlaying = isPlaying;
    this.redraw();
  }

  redraw() {
    this.pending ??= requestAnimationFrame((now) => this.#draw(now));
  }

  #build(part) {
    const { THREE } = this;
    const positions = new THREE.BufferAttribute(new Float32Array(decoded(part.positions)), 3);
    const indexed = (indices) => new THREE.BufferGeometry().setAttribute("position", positions)
      .setIndex(new THREE.BufferAttribute(new Uint32Array(decoded(indices)), 1));
    const normals = new THREE.BufferAttribute(new Int8Array(decoded(part.normals)), 3, true);
    const faces = indexed(part.triangles).setAttribute("normal", normals);
    const creases = indexed(part.creases);
    const paint = new THREE.MeshPhongMaterial({
      color: part.colour, shininess: 40, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1,
    });
    const ink = new THREE.LineBasicMaterial({ color: 0x101820, transparent: true, opacity: 0.5 });
    const copies = part.copies.map((name) => {
      const copy = new THREE.Mesh(faces, paint).add(new THREE.LineSegments(creases, ink));
      this.scene.add(Object.assign(copy, { name, matrixAutoUpdate: false }));
      return copy;
    });
    const dispose = () => {
      this.scene.remove(...copies);
      for (const held of [faces, creases, paint, ink]) held.dispose();
    };
    return { spin: part.spin, orbit: part.orbit, copies, dispose };
  }

  #frame(centre = this.data.centre, radius = this.data.radius) {
    const { camera, controls, THREE } = this;
    const slope = Math.tan(THREE.MathUtils.degToRad(FIELD_OF_VIEW / 2)) * Math.min(camera.aspect, 1);
    const distance = (1.06 * radius) / Math.sin(Math.atan(slope));
    camera.position.sub(controls.target).setLength(distance);
    camera.position.add(controls.target.fromArray(centre));
    this.framed = { centre: controls.target.clone(), radius, distance };
    controls.update();
  }

  #isFramed() {
    const { centre, distance } = this.framed;
    const moved = this.controls.target.distanceTo(centre);
    return moved + Math.abs(this.controls.getDistance() - distance) < 1e-6 * distance;
  }

  #change() {
    const { centre, radius } = this.framed;
    const moved = new this.THREE.Vector3(...this.data.centre).distanceTo(centre);
    return (moved + Math.abs(this.data.radius - radius)) / Math.min(radius, this.data.radius);
  }

  #resize() {
    const { clientWidth, clientHeight } = this.element;
    if (!clientWidth || !clientHeight) return;
    this.camera.aspect = clientWidth / clientHeight;
    this.renderer?.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer?.setSize(clientWidth, clientHeight);
    if (this.framed && this.#isFramed()) this.#frame(this.framed.centre.toArray(), this.framed.radius);
    this.redraw();
  }

  #wake() {
    if (this.renderer) return;
    try {
      this.renderer = new this.THREE.WebGLRenderer({ antialias: true, alpha: true });
    } catch {
      this.element.textContent = "The 3D view needs WebGL, which is off in this browser.";
      return;
    }
    this.renderer.domElement.style.position = "absolute";
    this.element.replaceChildren(this.renderer.domElement);
    this.#resize();
  }

  #sleep() {
    this.renderer?.dispose();
    this.renderer?.forceContextLoss();
    this.renderer = null;
  }

  #draw(now) {
    const { camera, data, THREE } = this;
    const isMoving = this.renderer && this.isPlaying && data?.speed;
    if (isMoving && this.lastTime) this.angle += data.speed * Math.min(now - this.lastTime, 200) / 1000;
    this.lastTime = isMoving ? now : null;
    this.pending = null;
    const turn = (samples) => new THREE.Matrix4().makeRotationZ(turnAt(samples, this.angle / data.period));
    for (const { spin, orbit, copies } of this.parts) {
      for (const copy of copies) {
        copy.matrix.fromArray(data.poses[copy.name]);
        if (spin) copy.matrix.multiply(turn(spin)).premultiply(turn(orbit));
        copy.matrixWorldNeedsUpdate = true;
      }
    }
    if (data) {
      const distance = camera.position.distanceTo(new THREE.Vector3(...data.centre));
      camera.near = Math.max(distance - 3 * data.radius, this.controls.getDistance() / 100);
      camera.far = distance + 3 * data.radius;
      camera.updateProjectionMatrix();
    }
    this.renderer?.render(this.scene, camera);
    if (isMoving) this.redraw();
  }
}
